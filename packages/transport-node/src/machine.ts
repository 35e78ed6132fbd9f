import { hasCode, type MachineCheck } from '@acr3901/types';
import { startDeadline } from '@acr3901-internal/link/deadline';
import { Bus } from './bluetooth/bluez/bus.js';
import { chooseBluetoothStack } from './bluetooth/choose.js';
import type { StackChoice } from './machine/bluetooth.js';
import { checkHost } from './machine/checks.js';
import { hostAt } from './machine/host.js';

export type { MachineCheck };

export interface MachineOptions {
  /** Your program's name and version, for the first check. */
  program?: string;
  signal?: AbortSignal;
}

/** A wrong name in the environment or a refusal by the bus is a finding, and stops no other check. */
async function checkStack(signal?: AbortSignal): Promise<StackChoice> {
  const choice = await chooseBluetoothStack({ signal }).catch((error) => {
    if (hasCode(error, 'INVALID_ARGUMENT')) return error;
    throw error;
  });
  if (choice instanceof Error || choice.stack !== 'bluez') return choice;
  try {
    (await Bus.open(startDeadline({ signal }))).close();
  } catch (error) {
    if (hasCode(error, 'UNAVAILABLE') && error.reason === 'no-permission') return error;
  }
  return choice;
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
  const choice = await checkStack(signal);
  return checkHost(hostAt('/'), choice, program);
}
