import { hasCode, type MachineCheck } from '@acr3901/types';
import { chooseBluetoothStack } from './bluetooth/choose.js';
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
export async function checkMachine({
  program,
  signal,
}: MachineOptions = {}): Promise<MachineCheck[]> {
  const choice = await chooseBluetoothStack({ signal }).catch((error) => {
    // A wrong name in the environment is a finding, and no reason to leave the other routes out.
    if (hasCode(error, 'INVALID_ARGUMENT')) return error;
    throw error;
  });
  return checkHost(hostAt('/'), choice, program);
}
