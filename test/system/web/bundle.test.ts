import { join } from 'node:path';
import { root } from '@acr3901-internal/testing/needs';
import { buildPage } from '@acr3901-internal/testing/web/page-size';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

test('a page that opens a reader holds only our code, AES, SHA-256 and UTF-8, with no polyfill', async () => {
  const { code, modules } = await buildPage();
  const used = Object.keys(modules).filter((path) => modules[path].renderedLength > 0);
  const expected =
    /\/packages\/[\w-]+\/dist\/|\/@(noble\/(ciphers|hashes)|exodus\/bytes)\/|smallest-page/;
  expect(used.join()).toMatch(/@noble\/ciphers\/aes\.js/);
  expect(used.filter((path) => !expected.test(path))).toEqual([]);
  expect(code).not.toMatch(/\bBuffer\.|\bprocess\.|\brequire\(/);
});

test('esbuild bundles readCard without a warning, and without the Big5 table that browsers have', async () => {
  const { warnings, metafile } = await build({
    stdin: { contents: "export { readCard } from '@acr3901/cards';", resolveDir: root },
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  expect(warnings).toEqual([]);
  const inputs = Object.keys(metafile.inputs).join();
  expect(inputs).toContain('packages/cards/dist/');
  expect(inputs).not.toContain('multi-byte');
});

test('a page that only reads cards holds no curve, no ASN.1 library and no anchor', async () => {
  const { code, modules } = await buildPage(join(root, 'bench/pages/any-card.js'));
  const used = Object.keys(modules).filter((path) => modules[path].renderedLength > 0);
  expect(used.join()).toContain('packages/cards/dist/');
  expect(used.filter((path) => /@noble\/curves|asn1js|packages\/pki/.test(path))).toEqual([]);
  // The id of the first European tachograph root.
  expect(code).not.toContain('FD45432000FFFF01');
});
