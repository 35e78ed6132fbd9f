import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { expect, test } from 'vitest';

/** One simulated card, kept between runs. Arguments are split at spaces. */
function cardInReader(model: string) {
  const cwd = scratchFolder();
  const argv = (line: string) =>
    `--reader sim:${model} --sim-state state.json mem ${line}${line.includes('--card') ? '' : ` --card ${model}`}`.split(
      ' ',
    );
  return {
    cwd,
    file: (name: string) => join(cwd, name),
    text: (line: string, env = {}, input?: string) => runCli(argv(line), { cwd, env, input }),
    json: async (line: string, env = {}) => {
      const { status, json } = await runJson(argv(line), { cwd, env });
      return { status, ...json };
    },
  };
}

test('write and read: a hex dump with text and regions, and no raw control characters', async () => {
  const card = cardInReader('SLE4442');
  const written = await card.json('write 0x20 48 69 1B 9B', { ACR3901_CARD_CODE: 'FFFFFF' });
  expect(written).toEqual({ status: 0, address: 32, written: 4 });
  // The wrong code in the variable must not be spent on a read.
  const { stdout } = await card.text('read 30 6', { ACR3901_CARD_CODE: '000000' });
  expect(stdout.split('\n')).toEqual([
    expect.stringMatching(/^0010 +FF FF {2}\| +\.\.\| {2}header$/),
    expect.stringMatching(/^0020 {2}48 69 1B 9B +\|Hi\.\. +\| {2}user data$/),
    '',
  ]);
});

test.each([
  ['SLE4442', 'read 250 7', 'INVALID_ARGUMENT', /past the end/],
  ['SLE4442', 'read 1F 1', 'INVALID_ARGUMENT', /ADDRESS/],
  ['SLE4442', 'write 32 00', 'INVALID_ARGUMENT', /ACR3901_CARD_CODE/],
  ['SLE4442', 'write 32 00 --code FFFF', 'INVALID_ARGUMENT', /3 bytes/],
  ['SLE4442', 'write 0 00 --code FFFFFF --yes', 'CONSENT_REQUIRED', /"mem write-header"/],
  ['SLE4442', 'protect 0 A2 --code FFFFFF', 'CONSENT_REQUIRED', /protect 1 byte at 0x00.*--yes/],
  ['SLE4432', 'present-code', 'INVALID_ARGUMENT', /has no code/],
  ['SLE4436', 'write 12 FE', 'CONSENT_REQUIRED', /spends value/],
  ['AT88SC102', 'blow-fuse issuer --code FFFF', 'CONSENT_REQUIRED', /for good/],
  ['AT88SC102', 'erase-zone 2 --yes', 'INVALID_ARGUMENT', /--no-counted/],
  ['AT24C02', 'dump nowhere/card.bin', 'INVALID_ARGUMENT', /Cannot write/],
])('%s: "%s" is refused before the reader is opened', async (model, line, code, message) => {
  const card = cardInReader(model);
  expect(await card.json(line)).toEqual({
    status: 2,
    error: expect.objectContaining({ code, message: expect.stringMatching(message) }),
  });
  expect(readdirSync(card.cwd)).toEqual([]);
});

test('a repeated wrong code stops before the last attempt, --yes or not', async () => {
  const card = cardInReader('SLE4442');
  const attempt = () => card.json('write 32 00 --code 123456 --yes');
  expect(await attempt()).toMatchObject({
    status: 1,
    error: { code: 'WRONG_CODE', attemptsLeft: 2 },
  });
  await attempt();
  expect(await attempt()).toMatchObject({
    status: 2,
    error: { code: 'CONSENT_REQUIRED', message: expect.stringContaining('--last-attempt') },
  });
  expect(await card.json('protect 0 A213 --code FFFFFF --last-attempt --yes')).toMatchObject({
    status: 0,
  });
  expect(await card.json('info')).toMatchObject({
    attemptsLeft: 3,
    protected: [{ address: 0, length: 2 }],
  });
});

test('the ATR suggests models, and stops a wrong one', async () => {
  const { json } = await runJson(['--reader', 'sim:SLE4428', 'mem', 'info']);
  expect(json.suggestedModels).toContain('SLE4428');
  const { status, stderr } = await cardInReader('SLE4428').text('read 0 1 --card sle4442');
  expect([status, stderr]).toEqual([2, expect.stringContaining('--force')]);
});

test('dump and restore leave the header and the code alone, and traces show no code', async () => {
  const card = cardInReader('SLE4428');
  const changed = await card.text('change-code --code FFFF --new-code C0DE --trace');
  expect(changed.status).toBe(0);
  expect(changed.stdout + changed.stderr).not.toMatch(/apdu.*C0 ?DE/);
  expect(await card.json('dump card.bin')).toMatchObject({
    size: 1024,
    blanked: [{ name: 'code' }],
  });

  const image = readFileSync(card.file('card.bin'));
  writeFileSync(card.file('short.bin'), image.subarray(1));
  expect((await card.json('restore short.bin')).error.message).toContain('1023 bytes');
  image[8] = image[0x40] = image[0x3fd] = 0;
  writeFileSync(card.file('card.bin'), image);
  const dryRun = await card.text('restore card.bin --dry-run');
  expect(dryRun.stdout).toMatch(/Would write 1 byte:\n.*0x0040.*\nLeft alone: .*header.*code/);
  expect(await card.json('restore card.bin --code C0DE')).toMatchObject({
    written: 1,
    changes: [{ address: 0x40, before: 'FF', after: '00' }],
  });
  const { memory } = JSON.parse(readFileSync(card.file('state.json'), 'utf8')).card;
  expect(memory).toMatch(/^92231091F{10}.{110}00F+C0DE$/);
});

test('a prepaid card is debited and challenged, but never restored', async () => {
  const card = cardInReader('SLE5536');
  const env = { ACR3901_CARD_CODE: 'FFFFFF' };
  expect(await card.json('write-byte 11 FE --carry --yes', env)).toMatchObject({ status: 0 });
  expect((await card.json('challenge 010203040506 --chaining')).response).toHaveLength(4);
  await card.json('dump card.bin', env);
  expect(readFileSync(card.file('card.bin')).toString('hex', 9)).toBe('fffffeff');
  expect((await card.json('restore card.bin --yes')).error.message).toContain('spends value');
});

test('a closed zone stops a dump until its password and cipher are given', async () => {
  const card = cardInReader('AT88SC1608');
  const secure = '--password secure --code FFFFFF --yes';
  await card.json(`change-code ${secure} --target read:0 --new-code 112233`);
  await card.json(`write-configuration 0x11 83 ${secure}`);
  expect(await card.json('dump card.bin')).toMatchObject({
    status: 2,
    error: { message: expect.stringMatching(/zone 1.*--password.*--force/) },
  });
  expect(existsSync(card.file('card.bin'))).toBe(false);
  expect(await card.json('dump card.bin --force')).toMatchObject({
    unreadable: [{ name: 'zone 1' }],
  });

  writeFileSync(
    card.file('cipher.mjs'),
    'export default ({ cryptogram, random }) => ({ challenge: random.map((b, i) => b ^ cryptogram[i] ^ 7) });',
  );
  await card.json('set-seed --code FFFFFF --seed 0707070707070707 --yes');
  await card.json('dump card.bin --overwrite --password read:0 --code 112233 --cipher cipher.mjs');
  expect(readFileSync(card.file('card.bin'))).toEqual(Buffer.alloc(2048, 0xff));
  expect((await card.text(`read 0x44 4 --configuration ${secure.slice(0, -6)}`)).stdout).toContain(
    'FF ** ** **',
  );
  expect(await card.json('write-fuses 00 --expect 6 --code FFFFFF --yes')).toEqual({
    status: 0,
    fuses: '04',
  });
});

test('an AT88SC102 is personalised, fused and erased', async () => {
  const card = cardInReader('AT88SC102');
  const env = { ACR3901_CARD_CODE: 'FFFF', ACR3901_CARD_KEY: '01020304' };
  expect(await card.json('write 0x5C 00', env)).toMatchObject({
    status: 2,
    error: { code: 'CONSENT_REQUIRED' },
  });
  for (const line of ['write 0x5C 00 --yes', 'erase-word 0x0E', 'set-erase-key 2 --yes']) {
    expect(await card.json(line, env)).toMatchObject({ status: 0 });
  }
  expect(await card.json('blow-fuse issuer --yes', env)).toMatchObject({ result: 'blown' });
  expect(await card.json('erase-zone 2 --counted --yes', env)).toMatchObject({ result: 'erased' });
});

test.each([
  ['SLE4442', 'write 0040 CAFE'],
  ['SLE4442', 'write-header 0010 CAFE --yes'],
  ['SLE4428', 'protect 0040 FF --yes'],
  ['SLE4442', 'read 0040'],
  ['SLE4442', 'read 0 010'],
  ['SLE4436', 'write-byte 0010 FE --yes'],
  ['SLE4436', 'challenge 010203040506 --clocks 0160'],
  ['AT88SC102', 'erase-word 0014'],
  ['AT88SC153', 'write-configuration 0010 00 --yes'],
  ['AT88SC153', 'write-fuses 00 --expect 6 --address 010 --yes'],
  ['AT24C64', 'write 0 00 --page-size 016'],
])('%s: "%s" has a number that may be hex or decimal', async (model, line) => {
  const card = cardInReader(model);
  const { status, stderr } = await card.text(line);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/0x(\d+) for hex, or \1 for decimal/),
  ]);
  expect(readdirSync(card.cwd)).toEqual([]);
});

test('a pasted row is not written, and text is', async () => {
  const card = cardInReader('AT24C02');
  expect((await card.json('write 0x40 0040: 41 42')).error.message).toContain(
    'starts with an address',
  );
  expect(await card.json('write 0xFA --text CAFÉ')).toMatchObject({ written: 5 });
  expect(await card.json('read 0xFA')).toMatchObject({ data: '434146C389FF' });
});

test("hex text of the card's size is restored only with --raw, and - is a standard stream", async () => {
  const card = cardInReader('AT24C01');
  const text = 'CAFE'.repeat(32);
  writeFileSync(card.file('card.hex'), text);
  expect((await card.json('restore card.hex')).error.message).toMatch(/hex text.*--raw/);
  expect((await card.text('restore - --raw', {}, text)).status).toBe(0);
  expect((await card.text('dump -')).stdout).toBe(text);
  expect(existsSync(card.file('-'))).toBe(false);
});

test('what a bare read shows can be restored, unless the card hid part of it', async () => {
  const card = cardInReader('SLE4428');
  const { stdout } = await card.text('read');
  writeFileSync(card.file('card.txt'), stdout.replace('0040  FF', '0040  42'));
  expect(await card.json('restore card.txt --code FFFF')).toMatchObject({
    changes: [{ address: 0x40, before: 'FF', after: '42' }],
  });
  const closed = cardInReader('SLE4404');
  const shown = await closed.text('read');
  expect(shown.stderr).toMatch(/hidden.*application area.*--unlock/);
  expect((await closed.text('restore - --code FFFF', {}, shown.stdout)).stderr).toContain(
    'hides the byte at 0x0E',
  );
});

test.each([
  ['AT24C02', 'dump card.bin --card AT24C512', /one address byte.*--force/],
  ['AT24C32', 'restore zeros.bin --card AT24C64', /smaller chip.*--force/],
  ['AT24C32', 'read --card AT24C64', /smaller chip.*--force/],
  ['SLE4418', 'present-code --code 0000 --card SLE4428', /SLE4418.*--force/],
  ['SLE4442', 'restore other.bin --code FFFFFF', /not a dump of this SLE4442.*--force/],
  ['SLE4404', 'read 0x10 4', /hiding application area.*--unlock/],
])('%s: "%s" is refused, and changes nothing', async (model, line, message) => {
  const card = cardInReader(model);
  writeFileSync(card.file('zeros.bin'), Buffer.alloc(8192));
  writeFileSync(card.file('other.bin'), Buffer.alloc(256));
  await card.text(model.startsWith('AT24') ? 'write 0 CAFE' : 'info');
  const held = () => JSON.parse(readFileSync(card.file('state.json'), 'utf8')).card;
  const before = held();
  const { status, stderr } = await card.text(line);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect([held(), existsSync(card.file('card.bin'))]).toEqual([before, false]);
});
