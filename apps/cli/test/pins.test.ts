import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { expect, test } from 'vitest';
import { PIN, suppliedPin } from '../src/pins.js';

function read(content) {
  const path = join(scratchFolder(), 'pin');
  writeFileSync(path, content);
  return suppliedPin(PIN, path);
}

test.each([
  '123456',
  '123456 \r\n',
  '\ufeff123456\n\n',
  Buffer.from('\ufeff123456\r\n', 'utf16le'),
])('the PIN file %j reads like a clean one', async (content) =>
  expect(await read(content)).toBe('123456'),
);

test.each([
  ['"123456"', 'quotes'],
  ["'123456' \r\n", 'quotes'],
  ['“123456”', 'quotes'],
  ['123456\n12345678\n', 'several lines'],
  ['123\u200b456', 'invisible'],
  [Buffer.from('123456é', 'latin1'), 'UTF-8'],
  ['\n', 'empty'],
])('the PIN file %j is refused, and not quoted', async (content, cause) => {
  const { message } = await read(content).catch((error) => error);
  expect(message).toContain(cause);
  expect(message).not.toContain('123456');
});
