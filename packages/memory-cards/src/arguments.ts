import { checkInteger, toBytes } from '@acr3901/codec';
import { Acr3901Error, type ErrorDetails } from '@acr3901/types';
import { hex } from './map.js';
import type { BytesOrHex } from './options.js';

export const invalid = (message: string, details?: ErrorDetails): Acr3901Error =>
  new Acr3901Error('INVALID_ARGUMENT', message, details);

export function checkRange(address: number, length: number, size: number): void {
  checkInteger('The address', address, 0, size - 1);
  checkInteger('The length', length, 0, Number.MAX_SAFE_INTEGER);
  if (address + length > size) {
    throw invalid(`${length} bytes from ${hex(address)} run past the end, at ${hex(size - 1)}.`);
  }
}

/** A private copy of exactly `length` bytes. The error never repeats them: they may be a code. */
export function exactBytes(name: string, input: BytesOrHex, length: number): Uint8Array {
  const bytes = toBytes(input);
  if (bytes.length === length) return bytes;
  throw invalid(`The ${name} must be ${length} bytes long, not ${bytes.length}.`);
}

/** For arguments passed as an object, so that a missing one is no `TypeError`. */
export function checkObject<T extends object>(name: string, value: T): T {
  if (typeof value === 'object' && value !== null) return value;
  throw invalid(`The ${name} must be an object.`);
}

/** The refusal of a model that the chip speaks against. `evidence` says what the chip did. */
export const wrongModel = (model: string, evidence: string): Acr3901Error =>
  invalid(`This card does not seem to be an ${model}: ${evidence}. It is unchanged.`, {
    reason: 'wrong-model',
    option: 'force',
    remedy: 'If you are sure of the model, open the card with `force: true`.',
  });
