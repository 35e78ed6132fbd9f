import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { runCli, runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { expect, test } from 'vitest';
import { holding } from './read-support.js';
import { CLI, converse, lackingTerminal } from './terminal.js';

const PIV = ['--reader', 'sim:piv', 'piv'];
const env = { ACR3901_CARD_PIN: '123456' };

function folder() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'letter'), 'To whom it may concern');
  return cwd;
}

describeWith('piv with OpenSSL', lacking('openssl'), () => {
  test.each([
    ['9a', 'sha384', 'rsaEncryption', '--out sig'],
    ['9C', 'sha256', 'id-ecPublicKey', '> sig'],
  ])('it verifies what slot %s signs with %s', async (slot, hash, algorithm, output) => {
    const cwd = folder();
    const shell = (line) =>
      spawnSync('sh', ['-c', line], {
        cwd,
        env: { ...env, PATH: process.env.PATH, XDG_STATE_HOME: cwd },
        encoding: 'utf8',
      }).stdout;
    const piv = `${CLI} ${PIV.join(' ')}`;
    shell(`${piv} certificate --slot ${slot} ${output.replace('sig', 'cert.pem')}`);
    shell(`${piv} sign letter --slot ${slot} --hash ${hash} ${output}`);
    expect(shell('openssl x509 -in cert.pem -noout -text')).toContain(algorithm);
    shell('openssl x509 -in cert.pem -noout -pubkey > key.pem');
    const verify = (file) => shell(`openssl dgst -${hash} -verify key.pem -signature sig ${file}`);
    expect(verify('letter')).toBe('Verified OK\n');
    expect(verify('key.pem')).toMatch(/failure/i);
  });
});

test('sign reads the standard input, and a PIN file as Notepad saves it', async () => {
  const cwd = folder();
  writeFileSync(join(cwd, 'pin'), '\ufeff123456\r\n');
  const args = [...PIV, 'sign', '-', '--raw', '--pin-file', 'pin', '--trace'];
  const { json, stderr } = await runJson(args, { cwd, input: 'text' });
  expect(json).toEqual({
    slot: '9C',
    hash: 'SHA-256',
    signature: expect.stringMatching(/^[\dA-F]{128}$/),
  });
  expect(stderr.replaceAll(' ', '')).not.toContain('313233343536');
});

test('a repeated wrong PIN stops before the last attempt', async () => {
  const args = [...holding(createSpecimen('piv', { pinAttemptsLeft: 2 })), 'piv', 'sign', 'letter'];
  const wrong = { cwd: folder(), env: { ACR3901_CARD_PIN: '000000' } };
  expect((await runJson(args, wrong)).json.error).toMatchObject({
    code: 'WRONG_CODE',
    attemptsLeft: 1,
  });
  const { status, stderr } = await runJson(args, wrong);
  expect(status).toBe(2);
  expect(stderr).toContain('--last-attempt');
  expect(stderr).not.toContain('lastAttempt');
  expect((await runJson([...args, '--last-attempt'], { ...wrong, env })).status).toBe(0);
});

test.each([
  ['sign letter', 'ACR3901_CARD_PIN'],
  ['sign letter --pin=123456', "unknown option '--pin'"],
  ['sign letter --slot 9E --out ./letter', 'also an input'],
  ['certificate --slot 9B', '9A, 9C, 9D, 9E'],
])('piv %s is refused', async (line, said) => {
  const cwd = folder();
  const { status, stderr } = await runCli([...PIV, ...line.split(' ')], { cwd });
  expect([status, readFileSync(join(cwd, 'letter'), 'utf8')]).toEqual([
    2,
    'To whom it may concern',
  ]);
  expect(stderr).toContain(said);
  expect(stderr).not.toContain('123456');
});

describeWith('piv in a terminal', lackingTerminal, () => {
  test('asks for the PIN without showing it', async () => {
    const line = `${PIV.join(' ')} sign letter --out sig`;
    const { status, screen } = await converse(line, [['3 attempts left): ', '123456\r']], {
      cwd: folder(),
    });
    expect(status).toBe(0);
    expect(screen).not.toContain('123456');
  });

  test('keeps raw bytes off the screen', async () => {
    const { status, screen } = await converse(`${PIV.join(' ')} sign letter`, [], {
      cwd: folder(),
      env,
    });
    expect(status).toBe(2);
    expect(screen).toContain('--out');
  });
});
