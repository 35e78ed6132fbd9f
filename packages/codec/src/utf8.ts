// React Native has no TextDecoder, and jsdom no TextEncoder. The URI functions are everywhere.

const LONE_SURROGATE = /[\uD800-\uDBFF][\uDC00-\uDFFF]|([\uD800-\uDFFF])/g;
const REPLACEMENT = '\uFFFD';

/** The UTF-8 of `text`. Half of a surrogate pair becomes U+FFFD. */
export function encodeUtf8(text: string): Uint8Array {
  const whole = text.replace(LONE_SURROGATE, (pair, lone) => (lone ? REPLACEMENT : pair));
  return Uint8Array.from(encodeURIComponent(whole).match(/%..|./g) ?? [], (unit) =>
    unit.length > 1 ? Number.parseInt(unit.slice(1), 16) : unit.charCodeAt(0),
  );
}

/** A lead byte with the continuation bytes that it asks for, or any other byte alone. */
const SEQUENCE = /%[cd].%[89ab].|%e.(?:%[89ab].){2}|%f.(?:%[89ab].){3}|%../g;

/** Reads UTF-8. What is not valid becomes U+FFFD. */
export function decodeUtf8(bytes: ArrayLike<number>): string {
  const escaped = Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
  return escaped.replace(SEQUENCE, (sequence) => {
    try {
      return decodeURIComponent(sequence);
    } catch {
      return REPLACEMENT;
    }
  });
}
