import { toHex } from '@acr3901/codec';
import { describeStatus, parseResponse } from '@acr3901/iso7816';
import type { Card } from '@acr3901/reader';

const PRESENT_CODE = 0x20;

export interface Answer {
  data: Uint8Array;
  /** Four hex digits. */
  sw: string;
  meaning: string;
}

/** Class FF is for the reader, and reaches memory cards, which may be mute at power-on. */
export const isPseudoApdu = (command: Uint8Array): boolean => command[0] === 0xff;

/** Here 90 00 is no success: it is the answer of a chip that has no attempts left. */
export const holdsCounter = (command: Uint8Array, sw: string): boolean =>
  isPseudoApdu(command) && command[1] === PRESENT_CODE && sw.startsWith('90');

/** Sends one APDU. Unless `raw`, it follows 61xx and 6Cxx. */
export async function send(
  card: Card,
  command: Uint8Array,
  { raw, signal }: { raw?: boolean; signal: AbortSignal },
): Promise<Answer> {
  const { data, sw: status } = raw
    ? parseResponse(await card.exchange(command, { signal }))
    : await card.transmit(command, { signal });
  const sw = toHex([status >> 8, status & 0xff]);
  const meaning = holdsCounter(command, sw)
    ? 'SW2 may be the error counter, where 00 means locked'
    : describeStatus(status);
  return { data, sw, meaning };
}

export const statusLine = ({ sw, meaning }: Answer): string =>
  `${sw.slice(0, 2)} ${sw.slice(2)}  ${meaning}`;
