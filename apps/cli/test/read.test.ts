import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CARD_TYPES } from '@acr3901/cards';
import { toHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { runCli, runJson, scratchFolder, startCli } from '@acr3901-internal/testing/cli';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readEach } from '../src/commands/read.js';
import { Context } from '../src/context.js';
import { checkDestination } from '../src/destination.js';
import { holding } from './read-support.js';

test('read prints labelled fields as text, and says that the card has expired', async () => {
  const card = createSpecimen('belgian-id', {
    surname: 'SPECIMEN\x1b[2J',
    expiryDate: '2020-01-31',
  });
  const { status, stdout } = await runCli([...holding(card), 'read']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Belgian identity card \(expired\)\n/);
  expect(stdout).toMatch(/\nSurname +SPECIMEN\\u001b\[2J\n/);
  expect(stdout).toMatch(/\nValid until +2020-01-31\n/);
});

test('read sets technical values apart, and can leave out the national number', async () => {
  const { personalNumber } = createSpecimen('belgian-id').fields;
  const { stdout } = await runCli(['--reader', 'sim:belgian-id', 'read', '--no-national-number']);
  expect(stdout).toMatch(/\nDocument type +Belgian citizen\n.*\n\nTechnical details\nChip number/s);
  expect(stdout).not.toContain(personalNumber);
});

test('read --photo saves the JPEG, and --json gives the whole result', async () => {
  const file = join(scratchFolder(), 'a.jpg');
  const { photo, ...fields } = createSpecimen('thai-id').fields;
  const { json, stderr } = await runJson([
    '--reader',
    'sim:thai-id',
    '--trace',
    'read',
    '--photo',
    file,
  ]);
  expect(json).toEqual({ type: 'thai-id', ...fields, photo: toHex(photo) });
  expect(toHex(readFileSync(file))).toBe(toHex(photo));
  expect(stderr).toContain('(hidden)');
  expect(stderr.replaceAll(' ', '')).not.toContain(toHex(Buffer.from(fields.personalNumber)));
});

test('read --photo says that a card has none', async () => {
  const file = join(scratchFolder(), 'a.jpg');
  const { status, stderr } = await runCli(['--reader', 'sim:sim', 'read', '--photo', file]);
  expect([status, existsSync(file)]).toEqual([0, false]);
  expect(stderr).toContain('holds no photo');
});

test.each([`${'AB'.repeat(16)}\n`, `{ "newKey": "${'AB'.repeat(16)}" }`])(
  'read --photo does not replace %j',
  async (content) => {
    const file = join(scratchFolder(), 'reader.key');
    writeFileSync(file, content);
    const { status, stderr } = await runCli(['--reader', 'sim:thai-id', 'read', '--photo', file]);
    expect([status, readFileSync(file, 'utf8')]).toEqual([2, content]);
    expect(stderr).toContain('holds a key');
  },
);

test.each([
  ['sim:SLE4442 read', 1, 'acr3901 mem'],
  ['sim read', 1, 'tachograph, piv, openpgp'],
  ['sim:emv read --type piv', 1, 'not of the type piv'],
  ['sim:emv read --type mykad', 2, CARD_TYPES.join(', ')],
  ['sim:thai-id read --photo -', 2, 'Name a file'],
  ['sim:thai-id read --photo /no/such/a.jpg', 2, 'no such file or folder'],
])('--reader %s ends with %i', async (line, status, said) => {
  const result = await runCli(['--reader', ...line.split(' ')]);
  expect([result.status, result.stdout]).toEqual([status, '']);
  expect(result.stderr).toContain(said);
});

test('read starts a transaction only with its flag', async () => {
  const options = holding(createSpecimen('emv', {}, { needsTransaction: true }));
  const without = await runJson([...options, 'read']);
  expect(without.json.maskedNumber).toBeUndefined();
  expect(without.stderr).toContain('--emv-transaction');
  expect((await runJson([...options, 'read', '--emv-transaction'])).json.maskedNumber).toMatch(
    /^\*+\d{4}$/,
  );
});

test('read --watch prints a line of JSON for the card that is in', async () => {
  const cli = startCli(['--reader', 'sim:sim', 'read', '--watch']);
  await once(cli.child.stdout, 'data');
  cli.child.kill('SIGINT');
  const { status, stdout } = await cli.done;
  expect([status, JSON.parse(stdout).type]).toEqual([130, 'sim']);
});

test('read --watch --verify gives the checks with each card', async () => {
  const flags = ['--watch', '--verify', '--trust-specimen'];
  const cli = startCli(['--reader', 'sim:belgian-id', 'read', ...flags]);
  await once(cli.child.stdout, 'data');
  cli.child.kill('SIGINT');
  expect(JSON.parse((await cli.done).stdout)).toMatchObject({
    data: { type: 'belgian-id' },
    issuer: { result: 'passed' },
  });
});

/** Watches a simulated reader. `end` stops that, and gives each line's type or error code. */
async function watched(photoFile?) {
  const [simulator, stop] = [new SimulatedReader(), new AbortController()];
  const context = new Context(() => ({}), stop.signal);
  const [lines, notes] = [[], []];
  vi.spyOn(context, 'event').mockImplementation((_, line) => lines.push(JSON.parse(line)));
  vi.spyOn(context, 'note').mockImplementation((line) => notes.push(line));
  const until = (condition) => vi.waitUntil(condition, { timeout: 30_000 });
  const visit = async (card) => {
    const { length } = lines;
    simulator.remove();
    simulator.insert(card);
    await until(() => lines.length > length);
    return lines.at(-1);
  };

  const watching = readEach(() => openBluetooth(simulator), context, { photoFile });
  await until(() => notes.length > 0);
  const end = async () => {
    stop.abort();
    await watching;
    return lines.map(({ type, error }) => type ?? error.code);
  };
  onTestFinished(end);
  return { simulator, notes, until, visit, end };
}

test('watching gives one line for each insertion, and outlasts a bad card and a lost link', async () => {
  const { simulator, notes, until, visit, end } = await watched();
  await visit(createSpecimen('sim'));
  await visit(createSpecimen('sim'));
  await visit(isoCard());
  await visit(createSpecimen('taiwan-nhi'));
  simulator.dropLink();
  await until(() => notes.filter((note) => note.startsWith('Watching')).length === 2);
  await visit(createSpecimen('openpgp'));
  expect(await end()).toEqual(['sim', 'sim', 'UNKNOWN_CARD', 'taiwan-nhi', 'openpgp']);
});

test("watching leaves no earlier visitor's photo", async () => {
  const path = join(scratchFolder(), 'photo.jpg');
  writeFileSync(path, "yesterday's last visitor");
  const { simulator, until, visit } = await watched(
    await checkDestination(path, { overwrite: true }),
  );
  await until(() => !existsSync(path));
  for (const next of [createSpecimen('sim'), isoCard()]) {
    const { photo } = await visit(createSpecimen('thai-id'));
    expect(toHex(readFileSync(path))).toBe(photo);
    await visit(next);
    expect(existsSync(path)).toBe(false);
  }
  await visit(createSpecimen('belgian-id'));
  simulator.remove();
  await until(() => !existsSync(path));
});
