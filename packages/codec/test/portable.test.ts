import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { decodeUtf8, encodeUtf8, randomBytes } from '../src/index.js';

test("UTF-8 agrees with the platform's, on any text", () => {
  const anyUnits = fc.array(fc.nat(0xffff)).map((units) => String.fromCharCode(...units));
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: 'binary' }), anyUnits), (text) => {
      const bytes = new TextEncoder().encode(text);
      expect(encodeUtf8(text)).toEqual(bytes);
      expect(decodeUtf8(bytes)).toBe(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes));
    }),
  );
});

test('broken UTF-8 loses none of the sound characters around it', () => {
  const collapse = (text) => text.replace(/\uFFFD+/g, '?');
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const expected = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
      expect(collapse(decodeUtf8(bytes))).toBe(collapse(expected));
    }),
    { numRuns: 2000 },
  );
});

test('without a secure source there are no random bytes, and the error names the remedy', () => {
  expect(randomBytes(16)).not.toEqual(randomBytes(16));
  vi.stubGlobal('crypto', undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(() => randomBytes(16)).toThrow(/getRandomValues.*react-native-get-random-values/);
});
