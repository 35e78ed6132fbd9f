import { concatBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { parseApdu } from './apdu.js';

/**
 * The T=0 TPDU for an APDU: five header bytes and any data. The reader deals with procedure
 * bytes, and `transmit` with 61xx and 6Cxx.
 */
export function toT0Tpdu(apdu: Uint8Array): Uint8Array {
  const { data, le = 0 } = parseApdu(apdu);
  if (data.length > 255) {
    throw new Acr3901Error(
      'UNSUPPORTED',
      `T=0 carries at most 255 data bytes in a command, not ${data.length}. Send it in parts.`,
    );
  }
  return concatBytes(apdu.subarray(0, 4), [data.length || (le < 256 ? le : 0)], data);
}
