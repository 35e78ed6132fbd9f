import { execFileSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { toHex } from '@acr3901/codec';
import { describe, expect, onTestFinished, test } from 'vitest';
import { stepsOf } from '../src/commands/run/script.js';
import { decodeText } from '../src/text.js';
import { runCli, runJson, scratchFolder, startCli } from './run.js';
import { SAVED_AS } from './saved-as.js';

const RUN = ['--reader', 'sim', 'run'];
const SCRIPT = `# Echo two bytes
80 EE 00 00 02 \\
  # the data
  AB CD 00  # no reset here, and no exit
RESET

00 A4 00 0C 02 01 01
exit
Notes may follow.
`;

const parse = (text, format = 'scriptor') =>
  [...stepsOf({ source: 'a.txt', text, format })].map((step) =>
    step.reset ? [step.line, 'reset'] : [step.line, toHex(step.command)],
  );

describe('reading a script', () => {
  const steps = [
    [2, '80EE000002ABCD00'],
    [5, 'reset'],
    [7, '00A4000C020101'],
  ];

  test.each([['plain text', String], ...SAVED_AS])('saved as %s', (_, save) => {
    expect(parse(decodeText(Buffer.from(save(SCRIPT))))).toEqual(steps);
  });

  test.each([
    '0084000008',
    '00:84:00:00:08',
    '0x00, 0X84,0x00,0x00,0x08,',
    '0084 \\ # more\n000008',
  ])('takes %j', (text) => expect(parse(text)).toEqual([[1, '0084000008']]));

  test.each([
    ['scriptor', '00 84 00 00 08\n\t00 8G', 2, 6, 'not a hex digit'],
    ['scriptor', '00 84 0 00 08', 1, 7, 'odd number'],
    ['scriptor', '00 84 \\\n 00 00\u200b08', 2, 7, 'U+200B'],
    ['scriptor', '00 84 \\ 00 00', 1, 7, 'only at its end'],
    ['scriptor', '00 84 00 00 \\\n\n', 1, 13, 'no more hex'],
    ['scriptor', '00 84 00 00 \\\nreset', 1, 13, 'no more hex'],
    ['scriptor', '  00 A4 00 00 02 3F', 1, 3, 'Lc announces 2'],
    ['scriptor', '; Select', 1, 1, '--format acs'],
    ['scriptor', '0084000008\n90 00', 2, 1, '--format acs'],
    ['scriptor', '0084000008\n0\x000\x00', 2, 2, 'two encodings'],
    ['scriptor', `${'00'.repeat(40_000)}\\\n`.repeat(2), 1, 1, 'at most 65544'],
    ['acs', '0084000008\n90 00\n0084000008 ; last', 3, 1, 'No expected response'],
    ['acs', '0084000008\n90', 2, 1, 'status word'],
    ['acs', '0084000008\nXX X 90 00', 2, 4, 'odd number'],
    ['acs', '00 84 00 00 XX\n90 00', 1, 13, 'not a hex digit'],
  ])('in %s format places fault %#', (format, text, line, column, cause) => {
    expect(() => parse(text, format)).toThrow(`a.txt, line ${line}, column ${column}: `);
    expect(() => parse(text, format)).toThrow(cause);
  });
});

test('run prints each command and response', async () => {
  const path = join(scratchFolder(), 'a.txt');
  writeFileSync(path, Buffer.from(`\ufeff${SCRIPT}`, 'utf16le'));
  const { status, stdout, stderr } = await runCli([...RUN, path]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout.split('\n')).toEqual([
    '> 80 EE 00 00 02 AB CD 00',
    '< AB CD 90 00 : Success',
    '> RESET',
    expect.stringMatching(/^< OK: 3B( [\dA-F]{2})+$/),
    '> 00 A4 00 0C 02 01 01',
    '< 90 00 : Success',
    '',
  ]);
});

test('run leaves 61xx to the script, unless told to follow', async () => {
  const run = async (...flags) =>
    (await runJson(['--reader', 'sim:iso-t0', 'run', '-', ...flags], { input: '80EE000001AA' }))
      .json;
  expect(await run()).toMatchObject({ steps: [{ line: 1, data: '', sw: '6101' }] });
  expect(await run('--follow')).toMatchObject({ steps: [{ data: 'AA', sw: '9000' }] });
});

test('run sends nothing if the last line is bad, and a wrong Lc only if told', async () => {
  const input = '0084000008\n00A4000C0201\n';
  const { status, json, stderr } = await runJson(['--trace', ...RUN, '-'], { input });
  expect({ status, json }).toMatchObject({ status: 2, json: { error: { line: 2, column: 1 } } });
  expect(stderr).not.toMatch(/^>/m);
  const forced = await runJson([...RUN, '-', '--unchecked'], { input });
  expect(forced.json.steps).toMatchObject([{ sw: '9000' }, { sw: '6700' }]);
});

test('run reaches a memory card that is mute at power-on', async () => {
  const input = 'FF A4 00 00 01 01\nFF B0 00 00 02';
  const { json } = await runJson(['--reader', 'sim:AT24C16', 'run', '-'], { input });
  expect(json.steps).toMatchObject([{ sw: '9000' }, { data: 'FFFF' }]);
});

test("a memory chip's 90 00 after a code is not called success", async () => {
  const input = `FF A4 00 00 01 06\n${'FF 20 00 00 03 00 00 00\n'.repeat(3)}`;
  const { stdout } = await runCli(['--reader', 'sim:SLE4442', 'run', '-'], { input });
  expect(stdout).toMatch(/< 90 00 : .*locked\n$/);
});

test.each([
  ['0x 12 9X xx ; wild', undefined],
  ['0X12\\\n9000', undefined],
  ['0A 12 6X 82', 'status 6X 82, but the card answered 90 00'],
  ['1X 12 90 00', '1X as byte 1'],
  ['XX X3 90 00', 'X3 as byte 2'],
  ['90 00', '0 bytes before the status, but the card sent 2'],
  ['0x90 0x00', 'not a prefix'],
])('with --format acs, the answer 0A 12 90 00 is judged against %j', async (expected, fault) => {
  const input = `; Echo\r\n0x80EE0000020A1200\r\n\r\n${expected}\r\n00A4000C020101\r\n9000\r\n`;
  const { status, json } = await runJson([...RUN, '--format', 'acs', '-'], { input });
  expect([status, json.steps.length]).toEqual(fault ? [1, 1] : [0, 2]);
  expect(json.error).toEqual(
    fault && { code: 'MISMATCH', line: 4, message: expect.stringContaining(fault) },
  );
});

test('a script over 16 MB is refused, from a file or a pipe', async () => {
  const path = join(scratchFolder(), 'huge.txt');
  writeFileSync(path, '');
  truncateSync(path, 2 ** 33);
  const refusal = { status: 2, stderr: expect.stringContaining('limit of 16 MB') };
  expect(await runCli([...RUN, path])).toMatchObject(refusal);
  const input = '#'.repeat(2 ** 24);
  expect(await runCli([...RUN, '-'], { input: `${input}#` })).toMatchObject(refusal);
  expect(await runCli([...RUN, '-'], { input })).toMatchObject({ status: 0, stdout: '' });
});

test.skipIf(process.platform === 'win32')('Ctrl-C ends the wait for a silent FIFO', async () => {
  const path = join(scratchFolder(), 'fifo');
  execFileSync('mkfifo', [path]);
  const { child, done } = startCli([...RUN, path]);
  // This returns once the command has opened the other end.
  const writer = await open(path, 'w');
  onTestFinished(() => writer.close());
  child.kill('SIGINT');
  expect((await done).stderr).toBe('');
  expect(child.signalCode).toBe('SIGINT');
});

test('a closed pipe ends a long script quietly', async () => {
  const { child, done } = startCli([...RUN, '-'], { input: '0084000008\n'.repeat(200_000) });
  child.stdout.once('data', () => child.stdout.destroy());
  const { status, stderr } = await done;
  expect(status).toBe(130);
  expect(stderr).toBe('');
});
