import { hexNumber } from '@acr3901/codec';
import { explainStatus, type PinGuard, parseResponse, type ResponseApdu } from '@acr3901/iso7816';
import type { Card } from '@acr3901/reader';

export interface Answer {
  data: Uint8Array;
  /** Four hex digits. */
  sw: string;
  meaning: string;
}

interface SendOptions {
  guard: PinGuard;
  raw?: boolean;
  lastAttempt?: boolean;
  signal: AbortSignal;
}

/** Class FF is for the reader, and reaches memory cards, which may be mute at power-on. */
export const isPseudoApdu = (command: Uint8Array): boolean => command[0] === 0xff;

export function answerTo(command: Uint8Array, { data, sw, failedCommand }: ResponseApdu): Answer {
  const { meaning } = explainStatus(command, sw);
  const whose = failedCommand ? ` (the answer to ${failedCommand})` : '';
  return { data, sw: hexNumber(sw, 4), meaning: meaning + whose };
}

/** Sends one APDU. Unless `raw`, it follows 61xx and 6Cxx, and a wrong PIN is an error. */
export async function send(
  card: Card,
  command: Uint8Array,
  { guard, raw, lastAttempt, signal }: SendOptions,
): Promise<Answer> {
  if (raw) return answerTo(command, parseResponse(await card.exchange(command, { signal })));
  await guard.before(card, command, { lastAttempt, signal });
  const response = await card.transmit(command, { signal });
  guard.after(command, response);
  return answerTo(command, response);
}

export const statusLine = ({ sw, meaning }: Answer): string =>
  `${sw.slice(0, 2)} ${sw.slice(2)}  ${meaning}`;
