import { checkInteger, hexNumber, toBytes } from '@acr3901/codec';
import { Acr3901Error, type ErrorDetails } from '@acr3901/types';
import type { Region } from './map.js';
import type { BytesOrHex, ConsentOptions } from './options.js';

export const hex = (value: number): string => `0x${hexNumber(value)}`;

/** What to do about an error, for people, and the name by which an app can say it otherwise. */
export type Advice = Pick<ErrorDetails, 'reason' | 'remedy'>;

export const invalid = (message: string, details?: ErrorDetails): Acr3901Error =>
  new Acr3901Error('INVALID_ARGUMENT', message, details);

export function describeRegion({ name, address, length }: Region): string {
  return `${name} (${hex(address)}${length > 1 ? ` to ${hex(address + length - 1)}` : ''})`;
}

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

export function needConsent(
  options: ConsentOptions | undefined,
  consequence: string,
  otherwise?: string,
): void {
  if (options?.consent === true) return;
  throw new Acr3901Error('CONSENT_REQUIRED', consequence, {
    option: 'consent',
    remedy: `To go ahead, pass \`consent: true\`.${otherwise ? ` ${otherwise}` : ''}`,
  });
}

/** The refusal of cells that belong to another call. */
export function wrongCall(region: Region, address: number, advice: Advice): Acr3901Error {
  return new Acr3901Error(
    'CONSENT_REQUIRED',
    `Address ${hex(address)} belongs to the ${describeRegion(region)}, which this call leaves alone.`,
    { address, ...advice },
  );
}
