import { toHex } from '@acr3901/codec';

/** The response that a command of a script must get. */
export interface Expectation {
  line: number;
  /** Data and status word in upper-case hex, in which X stands for any digit: `'XX129000'`. */
  pattern: string;
}

const spaced = (digits: string): string => digits.replace(/..(?!$)/g, '$& ');

/** The index of the first digit that differs, or -1. */
const mismatchIn = (pattern: string, digits: string): number =>
  Array.from(pattern).findIndex((digit, at) => digit !== 'X' && digit !== digits[at]);

/** How the response differs, if it does. Its data, which may be secret, is not repeated. */
export function findDifference({ pattern }: Expectation, response: Uint8Array): string | undefined {
  const digits = toHex(response);
  const [expectedSw, sw] = [pattern.slice(-4), digits.slice(-4)];
  if (mismatchIn(expectedSw, sw) >= 0) {
    const hint = /^0X..0X..$/.test(pattern.slice(-8))
      ? ' In an expected response 0X is a byte, not a prefix.'
      : '';
    return `Expected the status ${spaced(expectedSw)}, but the card answered ${spaced(sw)}.${hint}`;
  }
  if (digits.length !== pattern.length) {
    return `Expected ${pattern.length / 2 - 2} bytes before the status, but the card sent ${response.length - 2}.`;
  }
  const at = mismatchIn(pattern, digits) >> 1;
  if (at < 0) return undefined;
  return `Expected ${pattern.slice(2 * at, 2 * at + 2)} as byte ${at + 1} of the response.`;
}
