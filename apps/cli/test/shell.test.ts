import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromHex, toHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { cliPath, runCli, scratchFolder, startCli } from '@acr3901-internal/testing/cli';
import { expect, onTestFinished, test } from 'vitest';
import { complete, parseLine } from '../src/commands/shell/language.js';
import { describeAnswer } from '../src/commands/shell/replies.js';
import { RequestRunner } from '../src/commands/shell/runner.js';

const shell = (input, args = [], card = 'iso') =>
  runCli(['--reader', `sim:${card}`, ...args, 'shell'], { input });
const documents = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('prints the bytes, their TLV tree and the meaning of the status word', async () => {
  expect(await shell('00 A4 04 00 00\n00 A4 00 0C 02 77 77\n')).toEqual({
    status: 0,
    stderr: '',
    stdout: `0000  6F 11 82 01 38 83 02 3F 00 84 08 F0 41 43 52 33  |o...8..?....ACR3|
0010  39 30 31                                         |901             |
6F File control information (17)
  82 File descriptor (1)  38
  83 File identifier (2)  3F 00
  84 DF name (8)  F0 41 43 52 33 39 30 31
90 00  Success
6A 82  File or application not found
`,
  });
});

const UNTIDY =
  '\ufeff# a comment\r\n\r\n0x00,0xa4:00\t0c\u00a002 0101 # select\r\n RAW 00b0000005#read\r\nReset # again';

test('untidy input gives what clean input gives, and from a file so does UTF-16', async () => {
  const clean = await shell('00A4000C020101\nraw 00B0000005\nreset\n');
  expect(clean.stdout).toContain('Hello');
  expect(await shell(UNTIDY)).toEqual(clean);
  const file = join(scratchFolder(), 'lines.txt');
  writeFileSync(file, Buffer.from(UNTIDY, 'utf16le'));
  const stdio = [openSync(file), 'pipe', 'pipe'];
  const { stdout } = spawnSync(process.execPath, [cliPath, '--reader', 'sim', 'shell'], { stdio });
  expect(String(stdout)).toBe(clean.stdout);
});

test('a pipe that is not UTF-8 is refused as such', async () => {
  const { status, stderr } = await shell(Buffer.from(UNTIDY, 'utf16le'));
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining('line 1: This is not text in UTF-8'),
  ]);
});

test('--json gives one document a line; raw leaves 61xx alone; exit ends the input', async () => {
  const input = '80EE0000035001AA00\nraw 80EE000001AA\natr\nhelp\nexit\nnonsense\n';
  const result = await shell(input, ['--json'], 'iso-t0');
  expect(result.status).toBe(0);
  expect(documents(result)).toMatchObject([
    { data: '5001AA', sw: '9000', meaning: 'Success', tlv: [{ tag: '50', value: 'AA' }] },
    { data: '', sw: '6101' },
    { protocols: [0] },
    { help: expect.stringContaining('raw APDU') },
  ]);
});

test.each(['iso', 'iso-t0'])('select and read show a file or its records on %s', async (card) => {
  const input = 'select 3F00/0101 // a path\nread\nread 0x3FE 5\nSELECT 01 02\nread\n';
  const [selected, whole, end, , records] = documents(await shell(input, ['--json'], card));
  expect(selected.tlv[0].children[0]).toEqual({ tag: '80', name: 'File size', value: '0400' });
  expect(whole.data).toMatch(/^48656C6C6F[\dA-F]{2038}$/);
  expect(end).toEqual({ data: '0000' });
  expect(records.records).toMatchObject([{ tlv: [{ tag: '70' }] }, { data: '70065F2403301231' }]);
  const { stdout } = await shell(input, [], card);
  expect(stdout).toMatch(/^03F0 +00 00 .*\nRead 2 bytes. The file ends there.$/m);
});

test('a failed select ends the input, so that read cannot show the file before it', async () => {
  const result = await shell('select 0101\nselect 7777\nread\n', ['--json']);
  expect(result.status).toBe(1);
  expect(documents(result).slice(1)).toMatchObject([{ error: { code: 'CARD_STATUS', line: 2 } }]);
});

test.each([
  ['select 0x3f00', { target: { file: 0x3f00 } }],
  ['select 3F00/DF01/0101', { target: { path: fromHex('DF010101') } }],
  ['select A0:00:00:03:08', { target: { aid: fromHex('A000000308') } }],
  ['select "1Pay"', { target: { aid: fromHex('31506179') } }],
  ['read 16 0x10', { range: { offset: 16, length: 16 } }],
  ['pin 81', { choice: { reference: 0x81, lastAttempt: false } }],
  ['pin --last-attempt 0x01 --pad 8', { choice: { reference: 1, padTo: 8, lastAttempt: true } }],
])('understands "%s"', (line, request) => {
  expect(parseLine(line)).toEqual({ kind: line.split(' ')[0], ...request });
});

test.each(['select', 'select DF010101', 'read 0040', 'pin', 'pin 1234', 'pin 80 1234'])(
  'refuses "%s"',
  (line) => {
    expect(() => parseLine(line)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
  },
);

test('refuses a target of any length', () => {
  expect(() => parseLine(`select ${'A'.repeat(15_000_000)}`)).toThrow('select takes');
});

test('select asks for no control information if the card refuses to give any', async () => {
  const seen = [];
  const exchange = async (command) => {
    seen.push(toHex(command));
    return fromHex(command[3] === 0x0c ? '9000' : '6A86');
  };
  const session = new RequestRunner({ connect: async () => ({ exchange }) });
  await session.run(parseLine('select 0101'), new AbortController().signal);
  expect(seen).toEqual(['00A4000002010100', '00A4000C020101']);
});

test('reset makes the card forget its PIN', async () => {
  const read = '00B0830001\n';
  const result = await shell(`002000800431323334\n${read}reset\n${read}`, ['--json']);
  expect(documents(result).map(({ sw }) => sw)).toEqual(['9000', '9000', undefined, '6982']);
});

test("reaches a memory card, and does not call a locked chip's 90 00 a success", async () => {
  const input = `FFA400000106\nFFB0000004\n${'raw FF20000003010203\n'.repeat(3)}`;
  const [, read, , , locked] = documents(await shell(input, ['--json'], 'SLE4442'));
  expect(read).toEqual({ data: 'A2131091', sw: '9000', meaning: 'Success' });
  expect(locked).toMatchObject({ sw: '9000', meaning: expect.stringContaining('locked') });
});

test.each([
  ['00 20 00 80 05 31 32 33 34', 'Lc announces 5 data bytes, but 4 follow'],
  ['raw 00 2O 00 80', 'character 9 '],
  ['verify 31 32', 'neither hex nor a command'],
  ['reset 31 32', 'Nothing may follow reset'],
  ['raw', 'An APDU must follow'],
  ['pin 31 32', 'two hex digits'],
  ['pin 80', 'needs a terminal'],
  ['select 31 32 33', 'select takes'],
  ['read 0 31 32', 'at most an offset'],
])('stops at "%s", and names the line and the cause but not the text', async (line, cause) => {
  const result = await shell(`0084000001\n\n${line}\n0084000001\n`, ['--json']);
  expect(result.status).toBe(2);
  expect(documents(result)).toMatchObject([
    { sw: '9000' },
    { error: { code: 'INVALID_ARGUMENT' } },
  ]);
  expect(result.stderr).toMatch(/^Error: Standard input, line 3: /);
  expect(result.stderr).toContain(cause);
  expect(result.stderr).not.toContain('31 32');
});

test('with no card the status is 1', async () => {
  const result = await shell('0084000008\n', ['--json'], 'none');
  expect([result.status, documents(result)[0].error.code]).toEqual([1, 'NO_CARD']);
});

test('a closed pipe ends it quietly', async () => {
  const { child, done } = startCli(['--reader', 'sim', 'shell'], {
    input: '00B0810000\n'.repeat(50_000),
  });
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 130, stderr: expect.not.stringMatching(/^\s+at /m) });
});

test('piped lines make no history', async () => {
  const env = { XDG_STATE_HOME: scratchFolder() };
  const { status } = await runCli(['--reader', 'sim', 'shell'], { env, input: 'atr\n' });
  expect([status, readdirSync(env.XDG_STATE_HOME)]).toEqual([0, []]);
});

test('a batch stays with its card, and the next one is told of the change', async () => {
  const simulator = new SimulatedReader({ card: isoCard() });
  const reader = await openBluetooth(simulator);
  onTestFinished(() => reader.close());
  const fresh = [];
  const session = new RequestRunner(reader, (isFirst) => fresh.push(isFirst));
  const { signal } = new AbortController();
  const apdu = { kind: 'apdu', command: fromHex('0084000001'), raw: false };
  await session.run(apdu, signal);
  const inserted = new Promise((resolve) => reader.on('cardInserted', resolve));
  simulator.remove();
  simulator.insert(isoCard());
  await inserted;
  for (const request of [apdu, { kind: 'reset' }]) {
    await expect(session.run(request, signal)).rejects.toMatchObject({ code: 'CARD_REMOVED' });
  }
  session.startBatch();
  await session.run(apdu, signal);
  await session.run(apdu, signal);
  expect(fresh).toEqual([true, false]);
});

function tree(data: string, command = '00B0000000') {
  const { lines } = describeAnswer(fromHex(command), { data: fromHex(data), sw: '9000' });
  return lines.filter(({ colour }) => colour === 'cyan').map(({ text }) => text);
}

test('a tree quotes text, but never control characters, and wraps long values', () => {
  expect(tree(`70 22 5002 4869 5003 1B5B4A 8017 ${'AB'.repeat(23)}`)).toEqual([
    '70 (34)',
    '  50 Application label (2)  48 69  "Hi"',
    '  50 Application label (3)  1B 5B 4A',
    '  80 (23)',
    `    ${'AB '.repeat(16).trim()}`,
    `    ${'AB '.repeat(7).trim()}`,
  ]);
});

test.each([
  [
    '6F 05 A5 03 12 34 56',
    ['6F File control information (5)', '  A5 Proprietary data (3)  12 34 56'],
  ],
  ['53 07 30 03 D4 E7 39 FE 00', ['53 Discretionary data (7)  30 03 D4 E7 39 FE 00']],
  ['30 03 D4 E7 39 FE 00', ['30 (3)  D4 E7 39', 'FE (0)']],
  ['70 04 30 80 00 00', ['70 (4)  30 80 00 00']],
  ['FF 21 03 80 01 AA', ['FF21 (3)', '  80 (1)  AA']],
])('draws a tree for %s', (data, lines) => expect(tree(data)).toEqual(lines));

test('blank, random and broken data get no tree', () => {
  const trees = [tree('01000000'), tree('5001AA', '0084000003'), tree('5005AA')];
  expect(trees).toEqual([[], [], []]);
});

test.each([
  ['R', ['Raw ', 'Read ', 'Reset']],
  ['00 a', ['00 a4 04 00 00']],
  ['raw 00B', ['raw 00B0000010']],
  ['80', []],
])('completes "%s"', (typed, expected) => {
  expect(complete(typed, ['00 A4 04 00 00', 'reset', 'raw 00B0000010'])).toEqual(expected);
});
