import { concatBytes, toBytes } from '@acr3901/codec';
import { encodeTlv } from '@acr3901/iso7816';

/** Bytes, or their hex. */
export type Part = ArrayLike<number> | string;

export const join = (...parts: Part[]): Uint8Array =>
  concatBytes(...parts.map((part) => (typeof part === 'string' ? toBytes(part) : part)));

export const tlv = (tag: number, ...parts: Part[]): Uint8Array =>
  encodeTlv([{ tag, value: join(...parts) }]);

export function padded(bytes: Uint8Array, size: number, padding = 0): Uint8Array {
  const field = new Uint8Array(size).fill(padding);
  field.set(bytes);
  return field;
}

export const bigEndian = (value: number, size: number): Uint8Array =>
  Uint8Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** (size - 1 - i)));

export const startsWith = (bytes: Uint8Array, start: Uint8Array): boolean =>
  start.every((byte, i) => byte === bytes[i]);

/** Puts work off until it is needed, as signing is slow on a phone, and does it once. */
export function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
