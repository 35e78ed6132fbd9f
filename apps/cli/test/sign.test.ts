import { spawnSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSpecimen, specimenRoot } from '@acr3901/simulator/specimens';
import { runCli, runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { describe, expect, test } from 'vitest';
import { holding } from './read-support.js';
import { CLI, converse, lackingTerminal } from './terminal.js';

const rootPem = () => new X509Certificate(specimenRoot()).toString();

function folder() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'letter'), 'To whom it may concern');
  return cwd;
}

describeWith('sign with OpenSSL', lacking('openssl'), () => {
  const shellIn = (cwd, pin) => (line) =>
    spawnSync('sh', ['-ec', line], {
      cwd,
      env: { ACR3901_CARD_PIN: pin, PATH: process.env.PATH, XDG_STATE_HOME: cwd },
      encoding: 'utf8',
    }).stdout;

  test.each([
    ['belgian-id', 'sign', '1234'],
    ['estonian-id', 'sign', '12345'],
    ['piv', 'authenticate', '123456'],
  ])('it verifies the chain of a %s, and what its key %s signs', (type, key, pin) => {
    const cwd = folder();
    const shell = shellIn(cwd, pin);
    writeFileSync(join(cwd, 'root.pem'), rootPem());
    shell(`${CLI} --reader sim:${type} certificate --key ${key} --chain --out chain.pem
      ${CLI} --reader sim:${type} sign letter --key ${key} --hash sha384 --out sig
      openssl x509 -in chain.pem -noout -pubkey > key.pem`);
    expect(shell('openssl verify -CAfile root.pem -untrusted chain.pem chain.pem')).toContain('OK');
    const verify = (file) => shell(`openssl dgst -sha384 -verify key.pem -signature sig ${file}`);
    expect(verify('letter')).toBe('Verified OK\n');
    expect(verify('key.pem')).toMatch(/failure/i);
  });

  test('it verifies the Ed25519 signature of a digest, by the public key of an OpenPGP card', () => {
    const said = shellIn(
      folder(),
      '123456',
    )(`openssl dgst -binary letter > digest
      ${CLI} --reader sim:openpgp certificate > key.pem
      ${CLI} --reader sim:openpgp sign - --digest < digest > sig
      openssl pkeyutl -verify -pubin -inkey key.pem -rawin -in digest -sigfile sig`);
    expect(said).toContain('Verified Successfully');
  });
});

test('a PIN is worn down, kept from its last attempt, blocked, unblocked and changed', async () => {
  const card = holding(createSpecimen('estonian-id', {}, { pinAttemptsLeft: 2 }));
  const cwd = folder();
  async function run(line, codes) {
    const env = Object.fromEntries(
      Object.entries(codes).map(([name, code]) => [`ACR3901_CARD_${name}`, code]),
    );
    const { status, json, stdout, stderr } = await runJson(
      [...card, '--trace', ...line.split(' ')],
      { cwd, env },
    );
    for (const code of Object.values(codes))
      expect((stdout + stderr).replaceAll(' ', '')).not.toMatch(
        new RegExp(`\\b${code}\\b|${Buffer.from(code).toString('hex')}`),
      );
    return [status, json.error?.code, json.error?.message];
  }
  const failure = (status, code, words) => [status, code, expect.stringContaining(words)];
  const done = [0, undefined, undefined];
  const wrong = { PIN: '918273' };
  expect(await run('sign letter', wrong)).toEqual(failure(1, 'WRONG_CODE', 'PIN2'));
  expect(await run('sign letter', wrong)).toEqual(failure(2, 'CONSENT_REQUIRED', '--last-attempt'));
  expect(await run('sign letter --last-attempt', wrong)).toEqual(failure(1, 'CARD_LOCKED', 'PIN2'));
  const codes = { PUK: '12345678', NEW_PIN: '807060' };
  expect(await run('pin unblock', codes)).toEqual(failure(2, 'INVALID_ARGUMENT', '--key sign'));
  expect(await run('pin unblock --key sign', codes)).toEqual(done);
  expect(await run('pin change --key sign', { PIN: '807060', NEW_PIN: '504030' })).toEqual(done);
  expect(await run('sign letter', { PIN: '504030' })).toEqual(done);
}, 60_000);

test.each([
  ['sim:belgian-id sign letter --out letter', 2, 'also an input'],
  ['sim:belgian-id sign letter --digest --out sig', 2, '32 bytes'],
  ['sim:belgian-id certificate --out letter', 2, '--overwrite'],
  ['sim:thai-id sign letter --out sig', 1, 'thai-id'],
  ['sim:belgian-id read --anchor letter', 2, 'need --verify'],
  ['sim:belgian-id read --verify --anchor letter', 2, 'letter: The file holds no certificate'],
  ['pcsc read --verify --trust-specimen', 2, 'needs --reader sim'],
])('%s is refused', async (line, expected, said) => {
  const cwd = folder();
  const env = { ACR3901_CARD_PIN: '1234', PCSCLITE_CSOCK_NAME: join(cwd, 'none') };
  const { status, stderr } = await runCli(['--reader', ...line.split(' ')], { cwd, env });
  expect([status, stderr]).toEqual([expected, expect.stringContaining(said)]);
  expect(readFileSync(join(cwd, 'letter'), 'utf8')).toBe('To whom it may concern');
  expect(existsSync(join(cwd, 'sig'))).toBe(false);
});

describe('read --verify', () => {
  test.each([
    ['belgian-id', {}, ['--trust-specimen'], 0, /Issuer +passed.*\nChip +passed/],
    ['belgian-id', {}, [], 1, /Issuer +failed .*not from a trusted issuer/],
    ['belgian-id', { copied: true }, ['--trust-specimen'], 1, /Issuer +passed.*\nChip +failed/],
    ['thai-id', {}, [], 0, /Issuer +unavailable.*\nChip +unavailable/],
  ])('of a %s %j with %j exits %i', async (type, options, flags, expected, shown) => {
    const card = holding(createSpecimen(type, {}, options));
    const { status, stdout } = await runCli([...card, 'read', '--verify', ...flags]);
    expect([status, stdout]).toEqual([expected, expect.stringMatching(shown)]);
    expect(stdout).toMatch(/SPECIMEN.*Revocation +unavailable +Not checked/s);
  });

  test('takes an anchor as Notepad saves it, and gives the checks beside the error', async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'root'), `\ufeff${rootPem().replaceAll('\n', '\r\n')}`, 'utf16le');
    const card = holding(createSpecimen('estonian-id', {}, { forged: ['identity'] }));
    const { status, json } = await runJson([...card, 'read', '--verify', '--anchor', 'root'], {
      cwd,
    });
    expect({ status, ...json }).toMatchObject({
      status: 1,
      data: { surname: 'SPECIMEN' },
      issuer: { result: 'failed', reason: 'altered-identity' },
      error: { code: 'VERIFY_FAILED' },
    });
  });
});

describeWith('pin change in a terminal', lackingTerminal, () => {
  test.each([
    ['807060', 0],
    ['807061', 2],
  ])('names the PIN, and takes the new one twice: %s', async (again, expected) => {
    const { status, screen } = await converse('--reader sim:estonian-id pin change --key sign', [
      ['the PIN2 (not shown; 3 attempts left): ', '12345\r'],
      ['the new PIN2 (not shown): ', '807060\r'],
      ['again: ', `${again}\r`],
    ]);
    expect(status).toBe(expected);
    expect(screen).not.toMatch(/12345|80706/);
  });
});
