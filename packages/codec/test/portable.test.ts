import { expect, onTestFinished, test, vi } from 'vitest';
import { randomBytes } from '../src/index.js';

test('without a secure source there are no random bytes, and the error names the remedy', () => {
  expect(randomBytes(16)).not.toEqual(randomBytes(16));
  vi.stubGlobal('crypto', undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(() => randomBytes(16)).toThrow(/getRandomValues.*react-native-get-random-values/);
});
