import { execFileSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { fromHex } from '@acr3901/codec';
import { parseScript } from '@acr3901/iso7816/script';
import { runCli, runJson, scratchFolder, startCli } from '@acr3901-internal/testing/cli';
import { SAVED_AS, SAVED_UNREADABLY } from '@acr3901-internal/testing/saved-as';
import { expect, onTestFinished, test } from 'vitest';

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

test.each([['plain text', String], ...SAVED_AS])('reads a script saved as %s', (_, save) => {
  expect([...parseScript(Buffer.from(save(SCRIPT)))]).toEqual([
    { line: 2, command: fromHex('80EE000002ABCD00') },
    { line: 5, reset: true },
    { line: 7, command: fromHex('00A4000C020101') },
  ]);
});

test.each(SAVED_UNREADABLY)('names the cause for a script saved as %s', (_, save) => {
  expect(() => parseScript(save(SCRIPT))).toThrow('as UTF-8');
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

test.each([
  ['; Select', '--format acs'],
  ['0084000008\n90 00', '--format acs'],
  ['00A4000C0201', '--unchecked'],
])('run refuses %j and names the flag that would help', async (input, flag) => {
  const { status, stderr } = await runCli([...RUN, '-'], { input });
  expect([status, stderr]).toEqual([2, expect.stringContaining(`, pass ${flag}.`)]);
});

test('run takes // comments, and refuses an ACS script that would check nothing', async () => {
  const run = (input, ...flags) => runJson([...RUN, '-', ...flags], { input });
  expect((await run('// comment\n0084000008 // more')).json.steps).toMatchObject([
    { line: 2, sw: '9000' },
  ]);
  expect(await run('; later\n', '--format', 'acs')).toMatchObject({
    status: 2,
    json: { error: { code: 'INVALID_ARGUMENT' } },
  });
});

test('run reaches a memory card that is mute at power-on', async () => {
  const input = 'FF A4 00 00 01 01\nFF B0 00 00 02';
  const { json } = await runJson(['--reader', 'sim:AT24C16', 'run', '-'], { input });
  expect(json.steps).toMatchObject([{ sw: '9000' }, { data: 'FFFF' }]);
});

test("a memory chip's 90 00 after a code is not called success", async () => {
  const input = `FF A4 00 00 01 06\n${'FF 20 00 00 03 00 00 00\n'.repeat(3)}`;
  const { stdout } = await runCli(['--reader', 'sim:SLE4442', 'run', '--raw', '-'], { input });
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
    fault && { code: 'MISMATCH', line: 4, sw: '9000', message: expect.stringContaining(fault) },
  );
});

test('a script over 2 MB is refused, from a file or a pipe', async () => {
  const path = join(scratchFolder(), 'huge.txt');
  writeFileSync(path, '');
  truncateSync(path, 2 ** 33);
  const refusal = { status: 2, stderr: expect.stringContaining('limit of 2 MB') };
  expect(await runCli([...RUN, path])).toMatchObject(refusal);
  const input = '#'.repeat(2 ** 21);
  expect(await runCli([...RUN, '-'], { input: `${input}#` })).toMatchObject(refusal);
  expect(await runCli([...RUN, '-'], { input })).toMatchObject({ status: 0, stdout: '' });
});

test('with --json, more steps than a small heap holds are refused unsent', async () => {
  const { status, json } = await runJson([...RUN, '-'], { input: '00B0810000\n'.repeat(50_001) });
  expect([status, json]).toEqual([
    2,
    { error: expect.objectContaining({ message: expect.stringContaining('50000 steps') }) },
  ]);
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
  const { child, done } = startCli([...RUN, '-'], { input: '0084000008\n'.repeat(150_000) });
  child.stdout.once('data', () => child.stdout.destroy());
  const { status, stderr } = await done;
  expect(status).toBe(130);
  expect(stderr).toBe('');
});
