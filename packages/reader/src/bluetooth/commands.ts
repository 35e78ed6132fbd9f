import { chainApdu, chooseParameters, DEFAULT_FI_DI, encodeParameters } from '@acr3901/ccid';
import { concatBytes } from '@acr3901/codec';
import type { AtrSettings } from '@acr3901/iso7816';
import { hasCode, type ProtocolParameters } from '@acr3901/types';
import { defaultProtocol, needsNoPps } from '../bring-up.js';
import { hasReaderCode } from '../errors.js';

/** Sends one command of a kind that is already chosen, and gives the payload of its reply. */
type Send = (payload: Uint8Array) => Promise<Uint8Array>;

/** "Invalid command" and "unknown command". */
export const UNKNOWN_COMMAND = [3, 4];
/** The most that one frame carries of an APDU. */
export const PART_SIZE = 261;

const DEFAULT_WI = 10;

export const parametersPayload = (parameters: ProtocolParameters): Uint8Array =>
  concatBytes([parameters.protocol], encodeParameters(parameters));

/** Agrees on protocol and speed, and returns the protocol. `retryFiDi` is set on the second try. */
export async function setParameters(
  atr: AtrSettings,
  retryFiDi: number | undefined,
  send: Send,
): Promise<number> {
  const onlyT0 = atr.protocols.length === 1 && atr.protocols[0] === 0;
  if (onlyT0 && atr.fiDi === DEFAULT_FI_DI && atr.guardTime === 0 && atr.wi === DEFAULT_WI) {
    return defaultProtocol(atr);
  }
  const parameters = chooseParameters(atr);
  // The maker's library names the default speed for a card in specific mode.
  parameters.fiDi =
    atr.specificProtocol === undefined ? (retryFiDi ?? parameters.fiDi) : DEFAULT_FI_DI;
  try {
    await send(parametersPayload(parameters));
    return parameters.protocol;
  } catch (error) {
    const harmless = retryFiDi && hasCode(error, 'READER_ERROR') && needsNoPps(atr, retryFiDi);
    if (harmless || hasReaderCode(error, UNKNOWN_COMMAND)) return defaultProtocol(atr);
    throw error;
  }
}

/** Carries an extended APDU and its answer, each in as many parts as it takes. */
export async function sendInParts(command: Uint8Array, send: Send): Promise<Uint8Array> {
  const chain = chainApdu(command, PART_SIZE);
  let step = chain.next();
  while (!step.done) {
    const reply = await send(concatBytes([step.value.position], step.value.data));
    step = chain.next({ position: reply[0], data: reply.slice(1) });
  }
  return step.value;
}
