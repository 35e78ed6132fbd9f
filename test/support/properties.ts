import { Acr3901Error } from '@acr3901/types';
import fc from 'fast-check';

export const bytes = (minLength = 0, maxLength = 300) =>
  fc.uint8Array({ minLength, maxLength, size: 'max' });
export const byte = fc.integer({ min: 0, max: 255 });

/** Cuts `whole` into pieces of the given sizes, zero among them, and puts the rest in a last one. */
export function cut(whole: Uint8Array, sizes: number[]) {
  let at = 0;
  const pieces = sizes.map((size) => {
    at += size;
    return whole.slice(at - size, at);
  });
  return [...pieces, whole.slice(at)];
}
export const pieceSizes = fc.array(fc.nat(40), { maxLength: 60, size: 'max' });

/** Feeds a parser noise, and sound input with a byte changed. Only an Acr3901Error may be thrown. */
export function survivesAnyBytes(
  parse: (input: Uint8Array) => unknown,
  sound?: fc.Arbitrary<Uint8Array>,
) {
  const damaged = (sound ?? bytes(1, 12)).chain((input) =>
    fc
      .tuple(fc.nat(input.length), byte)
      .map(([at, value]) => input.map((old, i) => (i === at ? value : old))),
  );
  fc.assert(
    fc.property(fc.oneof(bytes(0, 8), bytes(0, 80), damaged), (input) => {
      try {
        parse(input);
      } catch (error) {
        if (!(error instanceof Acr3901Error)) throw error;
      }
    }),
    { numRuns: 3000 },
  );
}

/** The error that `action` throws. */
export function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
