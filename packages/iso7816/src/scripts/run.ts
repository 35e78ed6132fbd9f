import { concatBytes } from '@acr3901/codec';
import {
  Acr3901Error,
  type ApduChannel,
  type CallOptions,
  type ExchangeOptions,
} from '@acr3901/types';
import { parseResponse, type ResponseApdu } from '../apdu.js';
import { runAsUnit } from '../transaction.js';
import { transmit } from '../transmit.js';
import { findDifference } from './expectation.js';
import type { Script, ScriptCommand, ScriptReset, ScriptStep } from './parse.js';
import { placed } from './place.js';

/** What a script runs on. A `Card` is one. */
export interface ScriptChannel extends ApduChannel {
  /** Needed only by a script that resets. It may return the channel to go on with. */
  reset?(options?: CallOptions): unknown;
}

export type StepResult = (ScriptCommand & ResponseApdu) | (ScriptReset & { atr: Uint8Array });

export interface RunScriptOptions extends ExchangeOptions {
  /** Sends each command by `transmit`, which follows 61xx and 6Cxx, and not untouched. */
  follow?: boolean;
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
    throw placed(script.source, step, new Acr3901Error('UNSUPPORTED', problem));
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
  throw placed(source, expected, new Acr3901Error('MISMATCH', message, { sw }));
}

/**
 * Runs a script's steps in order, and returns the card, which is a new `Card` after a reset. A
 * failure carries its `line`; an unexpected response is `MISMATCH`.
 * @example await runScript(card, parseScript('00 84 00 00 08'), { onResult: console.log });
 */
export async function runScript<Channel extends ScriptChannel>(
  channel: Channel,
  script: Script,
  options: RunScriptOptions = {},
): Promise<Channel> {
  const { signal, timeout, onStep, onResult } = options;
  checkCanReset(channel, script);
  let card = channel;
  const perform = async (step: ScriptStep): Promise<StepResult> => {
    if ('command' in step) return { ...step, ...(await send(card, step.command, options)) };
    card = ((await card.reset?.({ signal, timeout })) as Channel | undefined) ?? card;
    return { ...step, atr: card.atr ?? new Uint8Array() };
  };
  for (const step of script) {
    onStep?.(step);
    const result = await perform(step).catch((error) => {
      throw error instanceof Acr3901Error ? placed(script.source, step, error) : error;
    });
    onResult?.(result);
    if ('command' in result) checkResponse(script.source, result);
  }
  return card;
}
