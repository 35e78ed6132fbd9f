import type { MachineCheck } from '@acr3901/types';
import { checkHost } from './machine/checks.js';
import { hostAt } from './machine/host.js';

export type { MachineCheck };

export interface MachineOptions {
  /** Your program's name and version, for the first check. */
  program?: string;
  signal?: AbortSignal;
}

/**
 * Checks what each route needs of this machine. It reads files, loads the native modules and asks
 * which Bluetooth stack would be used. It opens no device, and its texts name no user.
 * @example const problems = (await checkMachine()).filter(({ status }) => status === 'problem');
 */
export async function checkMachine({ program }: MachineOptions = {}): Promise<MachineCheck[]> {
  return checkHost(
    hostAt('/'),
    { stack: '@abandonware/noble', why: 'It is the only stack.' },
    program,
  );
}
