import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundledAnchors } from '@acr3901/cards';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { root } from '@acr3901-internal/testing/needs';
import { buildPage } from '@acr3901-internal/testing/web/page-size';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';

/** P-384's prime, which any code for the curve holds, an anchor of each state, and asn1js's words. */
const MARKS = [
  'fffffffffffffffeffffffff0000000000000000ffffffff',
  ...['belgian-id', 'estonian-id'].map((type) =>
    Buffer.from(bundledAnchors(type)[0]).toString('base64').slice(-40),
  ),
  'End of input reached before message was fully decoded',
];

const BUNDLERS = {
  Vite: async (file) => (await buildPage(file)).code,
  esbuild: async (file) =>
    (await build({ entryPoints: [file], bundle: true, write: false })).outputFiles[0].text,
};

describe.each(Object.entries(BUNDLERS))('with %s', (_, bundle) => {
  async function marksIn(imports: Record<string, string[]>) {
    const folder = scratchFolder();
    symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
    const lines = Object.entries(imports).map(
      ([path, names]) => `import { ${names} } from '@acr3901/cards${path}'; console.log(${names});`,
    );
    writeFileSync(join(folder, 'page.js'), lines.join('\n'));
    const code = await bundle(join(folder, 'page.js'));
    return MARKS.filter((mark) => code.includes(mark));
  }

  test.each([
    { '': ['readCard', 'identifyCard', 'describeCard', 'toPerson'] },
    { '/belgian-id': ['readBelgianId'], '/estonian-id': ['readEstonianId'] },
    { '/piv': ['readPiv'], '/openpgp': ['readOpenPgp'], '/tachograph': ['readTachograph'] },
  ])('a page that only reads holds no curve, anchor or ASN.1 library: %j', async (imports) => {
    expect(await marksIn(imports)).toEqual([]);
  });

  test('a page that verifies holds them all', async () => {
    expect(await marksIn({ '': ['verifyCard'] })).toEqual(MARKS);
  });
});
