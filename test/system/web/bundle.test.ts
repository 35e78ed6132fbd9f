import { buildPage } from '@acr3901-internal/testing/web/page-size';
import { expect, test } from 'vitest';

test('a page that opens a reader holds only our code and AES, with no polyfill', async () => {
  const { code, modules } = await buildPage();
  const used = Object.keys(modules).filter((path) => modules[path].renderedLength > 0);
  const expected = /\/packages\/[\w-]+\/dist\/|\/@noble\/ciphers\/|smallest-page/;
  expect(used.join()).toMatch(/@noble\/ciphers\/aes\.js/);
  expect(used.filter((path) => !expected.test(path))).toEqual([]);
  expect(code).not.toMatch(/\bBuffer\.|\bprocess\.|\brequire\(/);
});
