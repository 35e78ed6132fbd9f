import { toHex } from '@acr3901/codec';

/** A response in which X stands for any digit: once with each X as 0, and once as F. */
export interface Expectation {
  line: number;
  lowest: Uint8Array;
  highest: Uint8Array;
}

type Reading = (text: string) => string;

const READINGS = ['0', 'F'].map(
  (digit): Reading =>
    (text) =>
      text.replace(/x/gi, digit),
);

/** With each X replaced, the ordinary hex parser reads the line, and sees no `0x` prefix in it. */
export function expectationFrom(
  line: number,
  read: (readings: Reading[]) => Uint8Array[],
): Expectation {
  const [lowest, highest] = read(READINGS);
  return { line, lowest, highest };
}

function pattern({ lowest, highest }: Expectation, start: number, end?: number): string {
  const [low, high] = [lowest, highest].map((bytes) => toHex(bytes.subarray(start, end), ' '));
  return Array.from(low, (digit, i) => (digit === high[i] ? digit : 'X')).join('');
}

/** How the response differs, if it does. Its data, which may be secret, is not repeated. */
export function findDifference(expected: Expectation, response: Uint8Array): string | undefined {
  const { lowest, highest } = expected;
  const differs = (byte: number, at: number): boolean =>
    (byte | (lowest[at] ^ highest[at])) !== highest[at];
  const sw = response.subarray(-2);
  if (sw.some((byte, i) => differs(byte, lowest.length - 2 + i))) {
    const prefixed = /^0X .. 0X ..$/.test(pattern(expected, -4));
    const hint = prefixed ? ' In an expected response 0X is a byte, not a prefix.' : '';
    return `Expected the status ${pattern(expected, -2)}, but the card answered ${toHex(sw, ' ')}.${hint}`;
  }
  if (response.length !== lowest.length) {
    return `Expected ${lowest.length - 2} bytes before the status, but the card sent ${response.length - 2}.`;
  }
  const at = response.findIndex(differs);
  if (at >= 0)
    return `Expected ${pattern(expected, at, at + 1)} as byte ${at + 1} of the response.`;
  return undefined;
}
