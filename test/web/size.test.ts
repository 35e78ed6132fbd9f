import { expect, test } from 'vitest';
import { buildPage, PAGE_LIMIT } from './page-size.js';

test('a page that opens a reader downloads at most 15,000 bytes, with no polyfill', async () => {
  const { code, modules, size } = await buildPage();
  const used = Object.keys(modules).filter((path) => modules[path].renderedLength > 0);
  const expected = /\/packages\/[\w-]+\/dist\/|\/@noble\/ciphers\/|smallest-page/;
  expect(used.join()).toMatch(/@noble\/ciphers\/aes\.js/);
  expect(used.filter((path) => !expected.test(path))).toEqual([]);
  expect(code).not.toMatch(/\bBuffer\.|\bprocess\.|\brequire\(/);
  expect(size).toBeLessThanOrEqual(PAGE_LIMIT);
});
