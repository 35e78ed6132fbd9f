import { join } from 'node:path';
import { runCli, runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { fakeAdapter } from '@acr3901-internal/testing/noble/rig';
import { expect, test } from 'vitest';

const WRONG = '00 20 00 80 04 39 38 37 36';
const RIGHT = '00 20 00 80 04 31 32 33 34';
const NEXT = '00 84 00 00 01';

const sameCard = (card = 'iso') => [
  ...['--reader', `sim:${card}`],
  ...['--sim-state', join(scratchFolder(), 'state.json')],
];

test.each([
  ['apdu', (lines, ...flags) => [['apdu', ...lines, ...flags]]],
  ['run', (lines, ...flags) => [['run', '-', ...flags], lines.join('\n')]],
  ['shell', (lines, ...flags) => [['shell'], [lines.join('\n'), ...flags].join(' ')]],
])('%s stops at a wrong PIN, hides it, and keeps the last attempt', async (_, invoke) => {
  const card = sameCard();
  const run = (...what) => {
    const [args, input] = invoke(...what);
    return runCli(['--trace', ...card, ...args], { input });
  };
  for (const [expected, message] of [
    [1, 'Attempts left: 2'],
    [1, 'Attempts left: 1'],
    [2, '--last-attempt'],
  ]) {
    const { status, stdout, stderr } = await run([WRONG, NEXT]);
    expect([status, stderr]).toEqual([expected, expect.stringContaining(message)]);
    expect(stdout + stderr).not.toMatch(/39 ?38 ?37 ?36|00 ?84 ?00 ?00 ?01/);
  }
  expect((await run([RIGHT], '--last-attempt')).status).toBe(0);
});

test('run masks a PIN in both kinds of output, and nothing after it', async () => {
  const [args, input] = [['--reader', 'sim', 'run', '-'], `${RIGHT}\n00A4000C020101`];
  expect((await runCli(args, { input })).stdout).toContain('> 00 20 00 80 04 ** ** ** **\n');
  const { steps } = (await runJson(args, { input })).json;
  expect(steps.map(({ command }) => command)).toEqual(['0020008004********', '00A4000C020101']);
});

test("a memory card's code is guarded too", async () => {
  const args = [...sameCard('SLE4442'), 'apdu', 'FFA400000106'];
  const attempt = async (...rest) => (await runJson([...args, ...rest])).json.error;
  expect(await attempt('FF20000003000000')).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 2 });
  expect(await attempt('FF20000003000000')).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 1 });
  expect(await attempt('FF20000003000000')).toMatchObject({ code: 'CONSENT_REQUIRED' });
  expect(await attempt('FF20000003FFFFFF', '--last-attempt')).toBeUndefined();
});

test('--raw sends every byte untouched', async () => {
  const { status, json } = await runJson(['--reader', 'sim', 'apdu', '--raw', WRONG, WRONG, WRONG]);
  expect([status, ...json.responses.map(({ sw }) => sw)]).toEqual([0, '63C2', '63C1', '63C0']);
});

test.each([
  '0020008004 31323334',
  '00200080 0431323334',
  '00200080 31323334',
  '0024008008 3132333435363738',
])('%s is refused unsent, as arguments and as lines', async (split) => {
  const global = ['--trace', '--reader', 'sim'];
  for (const { status, stderr } of [
    await runCli([...global, 'apdu', ...split.split(' ')]),
    await runCli([...global, 'run', '-'], { input: split.replace(' ', '\n') }),
  ]) {
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^Error: .*PIN/)]);
  }
});

test('over Bluetooth a PIN needs a key of your own, or --factory-key', async () => {
  const { env } = fakeAdapter();
  const refused = await runCli(['apdu', RIGHT], { env });
  expect([refused.status, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/USB.*--factory-key/),
  ]);
  expect((await runCli(['--factory-key', 'apdu', RIGHT], { env })).stdout).toContain('90 00');
});

test('key rotate from the factory key says that the new one can be overheard', async () => {
  const [{ env }, file] = [fakeAdapter(), join(scratchFolder(), 'new.key')];
  await runCli(['key', 'generate', file]);
  const question = async (...flags) =>
    (await runCli([...flags, 'key', 'rotate', file], { env })).stderr;
  expect(await question()).toMatch(/overhear.*USB/);
  expect(await question('--reader', 'usb')).not.toContain('overhear');
});
