import { Acr3901Error, hasCode } from '@acr3901/types';
import { checkSignal } from '@acr3901-internal/async/wait';
import { type Deadline, startDeadline } from '@acr3901-internal/link/deadline';
import { Bus } from './bluez/bus.js';
import { bluezStack } from './bluez/stack.js';
import { givenNoble, ownNoble } from './noble/stack.js';
import type { Stack } from './stack.js';

/** The software that stands between this package and the Bluetooth adapter. */
export type BluetoothStack = 'bluez' | '@abandonware/noble' | '@stoprocent/noble';

const STACKS: BluetoothStack[] = ['bluez', '@abandonware/noble', '@stoprocent/noble'];
const VARIABLE = 'ACR3901_BLUETOOTH_STACK';

export interface BluetoothStackOptions {
  /** By default the variable ACR3901_BLUETOOTH_STACK names it, or else the machine decides. */
  stack?: BluetoothStack;
  signal?: AbortSignal;
}

export interface BluetoothStackChoice {
  stack: BluetoothStack;
  /** A sentence for people. */
  why: string;
}

interface Choice extends BluetoothStackChoice {
  /** Why bluetoothd is not used. */
  noService?: Acr3901Error;
}

function named(name: string, source: string): BluetoothStackChoice {
  const stack = STACKS.find((known) => known === name);
  if (stack) return { stack, why: `${source} names it.` };
  throw new Acr3901Error('INVALID_ARGUMENT', `${source} names no Bluetooth stack.`, {
    remedy: `Use one of: ${STACKS.join(', ')}.`,
  });
}

async function choose(stack: string | undefined, left: Deadline): Promise<Choice> {
  checkSignal('Starting Bluetooth', left().signal);
  const { platform, env } = process;
  if (stack !== undefined) return named(stack, 'The stack option');
  if (env[VARIABLE]) return named(env[VARIABLE], VARIABLE);
  if (platform === 'darwin' || platform === 'win32') {
    const system = platform === 'darwin' ? 'macOS' : 'Windows';
    return { stack: '@stoprocent/noble', why: `It uses the Bluetooth of ${system} itself.` };
  }
  try {
    (await Bus.open(left)).close();
    return { stack: 'bluez', why: 'bluetoothd is running, and needs no root and no compiler.' };
  } catch (error) {
    // On a busy machine, noble would only compete with a bluetoothd that is there after all.
    if (hasCode(error, 'TIMEOUT')) {
      return { stack: 'bluez', why: "The system's D-Bus is there, but slow to answer." };
    }
    if (!hasCode(error, 'UNAVAILABLE')) throw error;
    // A sandbox that hides bluetoothd would not give noble its raw socket either.
    if (error.reason === 'no-permission') return { stack: 'bluez', why: error.problem };
    return { stack: '@abandonware/noble', why: error.problem, noService: error };
  }
}

/** If noble is missing too, starting bluetoothd is the easier remedy, and comes first. */
function bothMissing(noService: Acr3901Error, noModule: Acr3901Error): Acr3901Error {
  return new Acr3901Error('UNAVAILABLE', `${noService.problem} ${noModule.problem}`, {
    cause: noService,
    reason: noModule.reason,
    remedy: `${noService.remedy} (Or do without bluetoothd. ${noModule.remedy})`,
  });
}

/**
 * The stack that `bluetoothEndpoint` and `scanBluetooth` would use, and why. It loads no native
 * module and touches no adapter.
 *
 * @example
 * const { stack, why } = await chooseBluetoothStack();
 */
export async function chooseBluetoothStack(
  options: BluetoothStackOptions = {},
): Promise<BluetoothStackChoice> {
  const { stack, why } = await choose(options.stack, startDeadline({ signal: options.signal }));
  return { stack, why };
}

/** The stack that the caller passed or named, or else the best one. */
export async function stackFor(
  { noble, stack: name }: { noble?: object; stack?: BluetoothStack },
  left: Deadline,
): Promise<Stack> {
  if (noble === undefined) {
    const { stack, noService } = await choose(name, left);
    if (stack === 'bluez') return bluezStack;
    return {
      use: (deadline, work) =>
        ownNoble(stack)
          .use(deadline, work)
          .catch((error) => {
            throw noService && error.reason === 'module-missing'
              ? bothMissing(noService, error)
              : error;
          }),
    };
  }
  if (name !== undefined) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'Give the noble option or stack, but not both.');
  }
  return givenNoble(noble);
}
