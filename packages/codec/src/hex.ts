import { Acr3901Error } from '@acr3901/types';

/**
 * Upper-case hex.
 * @example toHex([0x90, 0x00], ' ') // '90 00'
 */
export function toHex(bytes: ArrayLike<number>, separator = ''): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'))
    .join(separator)
    .toUpperCase();
}

/**
 * Reads hex as people type it: either case, with or without `0x`, grouped by white space, colons,
 * commas or dashes, with `#` comments. An error gives the `offset` and never the text, which may be
 * a key.
 * @example fromHex('00 A4 04 00')
 */
export function fromHex(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length >> 1);
  let count = 0;
  for (const { 0: group, index } of text.matchAll(/#.*|[^\s:,#-]+/g)) {
    const digits = group.replace(/^0x(?=.)|^#.*/i, '');
    const bad = digits.search(/[^\da-f]/i);
    if (bad >= 0 || digits.length % 2) {
      const offset = bad < 0 ? index : index + group.length - digits.length + bad;
      const fault =
        bad < 0
          ? `the group at character ${offset + 1} has an odd number of digits`
          : `character ${offset + 1} is not a hex digit`;
      throw new Acr3901Error('INVALID_ARGUMENT', `Bad hex: ${fault}.`, { offset });
    }
    for (let i = 0; i < digits.length; i += 2) {
      bytes[count++] = Number.parseInt(digits.slice(i, i + 2), 16);
    }
  }
  return bytes.slice(0, count);
}

/** A private copy of bytes given as hex or as a `Uint8Array`. Anything else is refused. */
export function toBytes(input: Uint8Array | string): Uint8Array {
  if (typeof input === 'string') return fromHex(input);
  // Not instanceof, which fails for arrays from another frame or VM context.
  if (ArrayBuffer.isView(input) && input.BYTES_PER_ELEMENT === 1) return new Uint8Array(input);
  throw new Acr3901Error('INVALID_ARGUMENT', 'Expected a Uint8Array or a hex string.');
}
