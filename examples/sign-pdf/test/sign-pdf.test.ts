import { spawnSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSigner } from '@acr3901/cards';
import { createSpecimen, type SpecimenType, specimenRoot } from '@acr3901/simulator/specimens';
import { scratchFolder, startNode } from '@acr3901-internal/testing/cli';
import { describeWith, lacking, root } from '@acr3901-internal/testing/needs';
import { PDFDocument } from 'pdf-lib';
import { expect, test } from 'vitest';
import { signDetached } from '../cms.js';
import { signPdf } from '../pdf.js';

const CARDS: [SpecimenType, object, string][] = [
  ['belgian-id', {}, '1234'],
  ['belgian-id', { applet: '1.7' }, '1234'],
  ['estonian-id', {}, '12345'],
  ['piv', {}, '123456'],
];

function signerOf(type: SpecimenType, options: object) {
  const card = createSpecimen(type, {}, options);
  return openSigner(
    { atr: card.atr, exchange: async (bytes) => card.exchange(bytes) },
    { key: 'sign' },
  );
}

async function letter() {
  const document = await PDFDocument.create();
  document.addPage().drawText('To whom it may concern');
  return document;
}

/** pdfsig exits with 0 on a bad signature too. */
function pdfsig(bytes: Uint8Array) {
  const file = join(scratchFolder(), 'signed.pdf');
  writeFileSync(file, bytes);
  return spawnSync('pdfsig', ['-nocert', file], { encoding: 'utf8' }).stdout;
}

const runExample = (folder: string, args: string[], input: string) =>
  startNode(
    [
      '--import',
      'tsx',
      '--conditions',
      '@acr3901/source',
      'examples/sign-pdf/main.ts',
      ...args,
      '--reader',
      'sim',
    ],
    { cwd: root, env: { INIT_CWD: folder }, input },
  ).done;

describeWith('a signed PDF', lacking('pdfsig', 'openssl'), () => {
  test.each(CARDS)(
    'from a %s %j is accepted by pdfsig, until it is changed',
    async (type, options, pin) => {
      const pdf = await signPdf(await letter(), await signerOf(type, options), { pin });
      expect(pdfsig(pdf)).toMatch(/SPECIMEN.*Total document signed.*Signature is Valid/s);
      pdf.write('6', '%PDF-1.'.length);
      expect(pdfsig(pdf)).toContain('Digest Mismatch');
    },
  );

  test.each(CARDS)(
    'has a signature from a %s %j that OpenSSL takes as CAdES',
    async (type, options, pin) => {
      const cwd = scratchFolder();
      const content = Buffer.from('To whom it may concern');
      writeFileSync(join(cwd, 'content'), content);
      writeFileSync(join(cwd, 'root'), new X509Certificate(specimenRoot()).toString());
      writeFileSync(
        join(cwd, 'cms'),
        await signDetached(await signerOf(type, options), content, { pin }),
      );
      const verify = (file: string) =>
        spawnSync(
          'openssl',
          `cms -verify -cades -binary -inform DER -in cms -CAfile root -content ${file}`.split(' '),
          { cwd, encoding: 'utf8' },
        );
      expect(verify('content').stderr).toContain('CAdES Verification successful');
      expect(verify('root').status).not.toBe(0);
    },
  );

  test('comes from the program, which replaces no file and breaks no signature', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a.pdf'), await (await letter()).save());
    expect(await runExample(folder, ['a.pdf', 'b.pdf'], '1234\n')).toMatchObject({ status: 0 });
    expect(pdfsig(readFileSync(join(folder, 'b.pdf')))).toContain('Signature is Valid');
    const [replacing, again] = await Promise.all([
      runExample(folder, ['a.pdf', 'b.pdf'], '1234\n'),
      runExample(folder, ['b.pdf', 'c.pdf'], '1234\n'),
    ]);
    expect(replacing).toMatchObject({ status: 1, stderr: expect.stringContaining('exists') });
    expect(again).toMatchObject({ status: 1, stderr: expect.stringContaining('signed already') });
    expect(existsSync(join(folder, 'c.pdf'))).toBe(false);
  }, 60_000);
});
