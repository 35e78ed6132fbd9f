import { splitBytes } from '@acr3901/codec';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

export function toBase64(bytes: Uint8Array): string {
  if (bytes.length === 0) return '';
  const groups = splitBytes(bytes, 3).map((group) => {
    const [first, second = 0, third = 0] = group;
    const bits = (first << 16) | (second << 8) | third;
    const digits = [18, 12, 6, 0].map((shift) => DIGITS[(bits >> shift) & 63]).join('');
    return digits.slice(0, group.length + 1).padEnd(4, '=');
  });
  return groups.join('');
}

/** Padding and line ends are passed over. */
export function fromBase64(text: string): Uint8Array {
  const bytes: number[] = [];
  let [bits, count] = [0, 0];
  for (const digit of text.replace(/[=\s]/g, '')) {
    bits = (bits << 6) | DIGITS.indexOf(digit);
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes.push((bits >> count) & 0xff);
  }
  return Uint8Array.from(bytes);
}
