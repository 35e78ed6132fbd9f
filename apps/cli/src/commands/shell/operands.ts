import { encodeUtf8, fromHex } from '@acr3901/codec';
import type { SelectTarget } from '@acr3901/iso7816';
import { parseAddress } from '@acr3901/memory-cards';
import { usageError } from '../../failure.js';

export interface Range {
  offset?: number;
  length?: number;
}

export interface PinChoice {
  reference: number;
  padTo?: number;
  lastAttempt: boolean;
}

/** Far more than any path, and little enough for a regular expression's stack. */
const MAX_TARGET = 1000;
const TARGETS =
  'select takes a file (0101), a path (3F00/DF01/0101), or an application: 5 to 16 bytes or a "name".';

export function parseTarget(text: string): SelectTarget {
  if (text.length > MAX_TARGET) throw usageError(TARGETS);
  const name = /^"(.+)"$/.exec(text)?.[1];
  if (name) return { aid: encodeUtf8(name) };
  if (/^((^|\/)(0x)?[\da-f]{4}){2,}$/i.test(text)) {
    // A path starts below the master file.
    return { path: fromHex(text.replace(/^(0x)?3F00\//i, '').replaceAll('/', ' ')) };
  }
  const bytes = /^([\s:,-]|(0x)?[\da-f]{2})+$/i.test(text) ? fromHex(text) : new Uint8Array();
  if (bytes.length === 2) return { file: 256 * bytes[0] + bytes[1] };
  if (bytes.length >= 5 && bytes.length <= 16) return { aid: bytes };
  throw usageError(TARGETS);
}

export function parseRange([offset, length, ...more]: string[]): Range {
  if (more.length > 0) throw usageError('read takes at most an offset and a length.');
  return {
    offset: offset === undefined ? undefined : parseAddress(offset, 'The offset'),
    length: length === undefined ? undefined : parseAddress(length, 'The length'),
  };
}

export function parsePinChoice(words: string[]): PinChoice {
  const rest = words.filter((word) => word !== '--last-attempt');
  const [, reference, padTo] =
    /^(?:0x)?([\da-f]{2})(?: --pad[ =](\d+))?$/i.exec(rest.join(' ')) ?? [];
  if (!reference) {
    throw usageError(
      'pin takes the reference of a PIN as two hex digits, such as 80, and then asks for the PIN. Its options are --pad LENGTH and --last-attempt.',
    );
  }
  return {
    reference: Number.parseInt(reference, 16),
    padTo: padTo ? Number(padTo) : undefined,
    lastAttempt: rest.length < words.length,
  };
}
