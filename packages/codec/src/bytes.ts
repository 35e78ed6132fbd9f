import { Acr3901Error } from '@acr3901/types';

/** Joins byte arrays, or arrays of byte values, into a new array. */
export function concatBytes(...parts: ArrayLike<number>[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** Compares in time that depends on the length alone, so it suits keys and proofs. */
export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.reduce((found, byte, i) => found | (byte ^ b[i]), 0) === 0;
}

/** The XOR of all bytes: the checksum of frames, ATRs, PPS and T=1 blocks. */
export function xorChecksum(bytes: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < bytes.length; i++) sum ^= bytes[i];
  return sum;
}

/** Cuts `bytes` into views of `size` bytes. The last may be shorter. */
export function splitBytes(bytes: Uint8Array, size: number): Uint8Array[] {
  checkInteger('size', size, 1, 2 ** 32);
  const parts: Uint8Array[] = [];
  for (let i = 0; i < bytes.length; i += size) parts.push(bytes.subarray(i, i + size));
  return parts;
}

/** Returns `value`, or throws `INVALID_ARGUMENT` naming it if it is no integer in the range. */
export function checkInteger(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    `${name} must be a whole number from ${min} to ${max}, not ${typeof value === 'number' ? value : typeof value}.`,
  );
}
