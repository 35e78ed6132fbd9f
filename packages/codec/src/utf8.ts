// React Native has no TextDecoder, and jsdom no TextEncoder. The URI functions are everywhere.

const LONE_SURROGATE = /[\uD800-\uDBFF][\uDC00-\uDFFF]|([\uD800-\uDFFF])/g;
export const REPLACEMENT = '\uFFFD';

/** The UTF-8 of `text`. Half of a surrogate pair becomes U+FFFD. */
export function encodeUtf8(text: string): Uint8Array {
  const whole = text.replace(LONE_SURROGATE, (pair, lone) => (lone ? REPLACEMENT : pair));
  return Uint8Array.from(encodeURIComponent(whole).match(/%..|./g) ?? [], (unit) =>
    unit.length > 1 ? Number.parseInt(unit.slice(1), 16) : unit.charCodeAt(0),
  );
}

/** One character for each unit: Latin-1 from bytes, UTF-16 from pairs of them. */
export function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  // In slices, because a call takes only so many arguments.
  for (let i = 0; i < units.length; i += 4096) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(i, i + 4096));
  }
  return text;
}

/** A lead byte with the continuation bytes that it asks for, or any other high byte alone. */
const SEQUENCE =
  /[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xff][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Reads UTF-8, and asks `ifInvalid` what to put for each sequence that is not valid. */
export function readUtf8(bytes: Uint8Array, ifInvalid: () => string): string {
  return fromCodeUnits(bytes).replace(SEQUENCE, (sequence) => {
    try {
      return decodeURIComponent(sequence.replace(/./g, (c) => `%${c.charCodeAt(0).toString(16)}`));
    } catch {
      return ifInvalid();
    }
  });
}

/** Reads UTF-8. What is not valid becomes U+FFFD. */
export const decodeUtf8 = (bytes: ArrayLike<number>): string =>
  readUtf8(new Uint8Array(bytes), () => REPLACEMENT);
