import { concatBytes } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel, type CallOptions } from '@acr3901/types';
import { parseResponse, type ResponseApdu } from '../apdu.js';
import { checkChannel } from '../channel.js';
import { PinGuard, type PinGuardOptions } from '../pin-guard.js';
import { runAsUnit } from '../transaction.js';
import { transmit } from '../transmit.js';
import { findDifference } from './expectation.js';
import type { Script, ScriptCommand, ScriptReset, ScriptStep } from './parse.js';
import { atPosition } from './position.js';

/** What a script runs on. A `Card` is one. */
export interface ScriptChannel extends ApduChannel {
  /** Needed only by a script that resets. It may return the channel to go on with. */
  reset?(options?: CallOptions): unknown;
}

export type StepResult = (ScriptCommand & ResponseApdu) | (ScriptReset & { atr: Uint8Array });

export interface RunScriptOptions extends PinGuardOptions {
  /** Sends each command by `transmit`, which follows 61xx and 6Cxx, and not untouched. */
  follow?: boolean;
  /** Sends PINs unguarded: nothing is asked beforehand, and a wrong one does not stop the script. */
  raw?: boolean;
  /** Called before each step. */
  onStep?(step: ScriptStep): void;
  /** Called after each step, and before its expectation is checked. */
  onResult?(result: StepResult): void;
}

function checkCanReset(channel: ScriptChannel, script: Script): void {
  if (channel.reset) return;
  for (const step of script) {
    if (!('reset' in step)) continue;
    const problem = 'This channel cannot reset the card, so nothing was sent.';
    throw atPosition(script.source, step, new Acr3901Error('UNSUPPORTED', problem));
  }
}

async function send(
  channel: ApduChannel,
  command: Uint8Array,
  options: RunScriptOptions,
): Promise<ResponseApdu> {
  if (options.follow) return transmit(channel, command, options);
  const { signal, timeout, secret } = options;
  const exchange = (to: ApduChannel) => to.exchange(command, { signal, timeout, secret });
  // A channel with transactions orders its calls itself, and one would cost PC/SC two round trips.
  return parseResponse(
    await (channel.transaction ? exchange(channel) : runAsUnit(channel, exchange, options)),
  );
}

function checkResponse(source: string, result: ScriptCommand & ResponseApdu): void {
  const { line, expected, data, sw } = result;
  const difference = expected && findDifference(expected, concatBytes(data, [sw >> 8, sw]));
  if (!difference) return;
  const message = `${difference} The command is on line ${line}.`;
  throw atPosition(source, expected, new Acr3901Error('MISMATCH', message, { sw }));
}

/** Whether the script names the status that refuses its PIN, as a test of a card does. */
const expectsRefusal = ({ expected }: ScriptCommand): boolean =>
  /6[^X]..$|[^X]{4}$/.test(expected?.pattern ?? '');

/** Gives any error of the SDK the line of its step. */
async function atStep<Result>(
  { source }: Script,
  step: ScriptStep,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof Acr3901Error ? atPosition(source, step, error) : error;
  }
}

/**
 * Runs a script's steps in order, and returns the card, which is a new `Card` after a reset. A
 * failure carries its `line`; an unexpected response is `MISMATCH`. It stops at a wrong PIN, and
 * spends a last attempt only with `lastAttempt`.
 * @example await runScript(card, parseScript('00 84 00 00 08'), { onResult: console.log });
 */
export async function runScript<Channel extends ScriptChannel>(
  channel: Channel,
  script: Script,
  options: RunScriptOptions = {},
): Promise<Channel> {
  const { signal, timeout, onStep, onResult } = options;
  checkChannel(channel);
  checkCanReset(channel, script);
  const guard = options.raw ? undefined : new PinGuard();
  let card = channel;
  const perform = async (step: ScriptStep): Promise<StepResult> => {
    if ('command' in step) {
      await guard?.before(card, step.command, options);
      return { ...step, ...(await send(card, step.command, options)) };
    }
    card = ((await card.reset?.({ signal, timeout })) as Channel | undefined) ?? card;
    return { ...step, atr: card.atr ?? new Uint8Array() };
  };
  for (const step of script) {
    onStep?.(step);
    const result = await atStep(script, step, () => perform(step));
    onResult?.(result);
    if (!('command' in result)) continue;
    checkResponse(script.source, result);
    if (!expectsRefusal(result))
      await atStep(script, step, () => guard?.after(result.command, result));
  }
  return card;
}
