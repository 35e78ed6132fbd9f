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

/** fast-check's options for this many cases, or for ACR3901_TEST_EFFORT times as many. */
export const runs = (count: number) => ({
  numRuns: Math.ceil(count * Number(process.env.ACR3901_TEST_EFFORT ?? 1)),
});

/** Functions that overwrite, insert, delete or cut off a few items, anywhere in a list. */
function editsOf<Item>(item: fc.Arbitrary<Item>) {
  const edit = fc.record({
    at: fc.nat(),
    removed: fc.constantFrom(1, 1, 1, 0, 2, Infinity),
    added: fc.oneof(fc.tuple(item), fc.array(item, { maxLength: 3 })),
  });
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => (input: Iterable<Item>) => {
    const items = [...input];
    for (const { at, removed, added } of edits) {
      items.splice(at % (items.length + 1), removed, ...added);
    }
    return items;
  });
}

/** Functions that damage bytes. */
export const damage = editsOf(fc.oneof(byte, fc.constantFrom(0, 1, 0x7f, 0x80, 0xff))).map(
  (edit) => (input: Uint8Array) => Uint8Array.from(edit(input)),
);

/** Sound input with a little damage, which gets further into a parser than noise does. */
export const damaged = (sound: fc.Arbitrary<Uint8Array>) =>
  fc.tuple(sound, damage).map(([input, spoil]) => spoil(input));

const character = fc.oneof(
  fc.constantFrom(...' \t\r\n\0\\#;:,.-"\'xX0fg\x1a\x1b\x85\xa0\u2028\ufeff\u200b😀'),
  fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
);
export const damagedText = (sound: fc.Arbitrary<string>) =>
  fc.tuple(sound, editsOf(character)).map(([text, edit]) => edit(text).join(''));

const stray = fc.oneof(
  fc.constantFrom(undefined, null, true, -1, 0, 1, 2, 1.5, 256, 1e21, '', '00', 'ZZ', [], {}, [[]]),
  fc.jsonValue({ maxDepth: 1 }),
);

/** JSON with one value, at any depth, replaced, removed or misspelt. */
export function damagedJson(sound: unknown): fc.Arbitrary<unknown> {
  if (typeof sound === 'string') return fc.oneof(stray, damagedText(fc.constant(sound)));
  if (typeof sound !== 'object' || !sound || Object.keys(sound).length === 0) return stray;
  const fields = Object.entries(sound).map(([key, value]) =>
    damagedJson(value).map((other) =>
      JSON.parse(JSON.stringify(Object.assign(structuredClone(sound), { [key]: other }))),
    ),
  );
  return fc.oneof(
    stray.filter((value) => value !== undefined),
    { weight: 9, arbitrary: fc.oneof(...fields) },
  );
}

/** Rethrows anything but an Acr3901Error with a message that a person can read. */
export function refusal(error: unknown) {
  // After "not" stands the value that was given, whatever it is.
  const garbled = /^$|(?<!, not .*|version )(undefined|\[object )/s;
  if (error instanceof Acr3901Error && !garbled.test(error.message)) return error;
  throw error;
}

/** What `action` returns, or its refusal. */
export function outcome<Result>(action: () => Result) {
  try {
    return action();
  } catch (error) {
    return refusal(error);
  }
}

/** Feeds a parser noise, and damaged sound input. It may only return or refuse. */
export function survivesAnyBytes(
  parse: (input: Uint8Array) => unknown,
  sound: fc.Arbitrary<Uint8Array> = bytes(1, 12),
) {
  fc.assert(
    fc.property(fc.oneof(bytes(0, 8), bytes(0, 80), damaged(sound)), (input) => {
      outcome(() => parse(input));
    }),
    runs(3000),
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
