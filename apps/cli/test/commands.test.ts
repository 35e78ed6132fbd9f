import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toHex } from '@acr3901/codec';
import { SimulatedReader } from '@acr3901/simulator';
import { echo, pattern } from '@acr3901-internal/testing/cards';
import { runCli, runJson, scratchFolder, startCli } from '@acr3901-internal/testing/cli';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { describe, expect, test, vi } from 'vitest';

const SIM = ['--reader', 'sim'];
const KEY = '00112233445566778899AABBCCDDEEFF';

function stateFile(edit = (saved) => saved) {
  const path = join(scratchFolder(), 'state.json');
  writeFileSync(path, JSON.stringify(edit(new SimulatedReader().save())));
  return path;
}
const withReader = (fields) => (saved) => ({ ...saved, reader: { ...saved.reader, ...fields } });

test('info and scan say that the reader is simulated', async () => {
  expect((await runCli([...SIM, 'info'])).stdout).toMatch(
    /ACR3901U-S1-000001 \(simulated\)[\s\S]*V1\.23[\s\S]*present/,
  );
  expect((await runJson(['info'], { env: { ACR3901_READER: 'sim:none' } })).json).toMatchObject({
    route: 'sim',
    battery: { state: 'sufficient' },
    card: 'absent',
  });
  expect((await runJson([...SIM, 'scan'])).json).toEqual({
    readers: [{ route: 'sim', id: 'simulated-000001', name: 'ACR3901U-S1-000001' }],
    unavailable: [],
  });
});

test("atr explains a given ATR without a reader, and the card's with one", async () => {
  const given = await runJson(['atr', '3B', '02', '14']);
  expect(given).toMatchObject({
    status: 0,
    json: { atr: '3B0214', protocols: [0], problems: [{ code: 'TRUNCATED' }] },
  });
  expect((await runCli(['--reader', 'sim:sle4442', 'atr'])).stdout).toMatch(
    /^3B 04 A2 13 10 91\n[\s\S]*perhaps SLE4432, SLE4442/,
  );
});

describe('apdu', () => {
  test('takes one APDU per argument, and any status word is a result', async () => {
    expect(
      await runJson([...SIM, 'apdu', toHex(echo(pattern(255))), '00 A4 00 00 02 99 99']),
    ).toMatchObject({
      status: 0,
      json: {
        responses: [
          { data: toHex(pattern(255)), sw: '9000' },
          { data: '', sw: '6A82', meaning: 'File or application not found' },
        ],
      },
    });
  });

  test('takes separate bytes, and follows 61xx unless --raw', async () => {
    const args = ['--reader', 'sim:iso-t0', 'apdu', ...'80 EE 00 00 02 AA BB'.split(' ')];
    expect((await runCli(args)).stdout).toBe('AA BB\n90 00  Success\n');
    expect((await runCli([...args, '--raw'])).stdout).toMatch(/^61 02/);
  });

  test('sends nothing if any APDU is bad', async () => {
    const { status, stderr } = await runCli([
      ...SIM,
      '--trace',
      'apdu',
      '0084000008',
      '00A4040005AA',
    ]);
    expect([status, stderr]).toEqual([
      2,
      'Error: APDU 2: Bad APDU: Lc announces 5 data bytes, but 1 follow.\n',
    ]);
  });

  test('keeps the earlier answers when a later APDU fails', async () => {
    const old = stateFile((saved) => ({
      ...withReader({ firmware: 'V1.11' })(saved),
      card: { model: 'iso', atr: '3B00', pin: '1', attemptsLeft: 3, files: [] },
    }));
    expect(
      await runJson([...SIM, '--sim-state', old, 'apdu', '0084000001', '00840000000001']),
    ).toMatchObject({
      status: 1,
      json: { responses: [{ sw: '9000' }], error: { code: 'UNSUPPORTED' } },
    });
  });

  test('keeps a PIN out of the trace and the output', async () => {
    const { stdout, stderr } = await runCli([...SIM, '--trace', 'apdu', '002000800431323334']);
    expect(stderr).toContain('> apdu command: 00 20 00 80 (hidden)');
    expect(stdout + stderr).not.toMatch(/31 ?32 ?33 ?34/);
  });
});

test.each([
  [['--reader', 'sim:none', 'atr'], 1, 'NO_CARD', 'Insert one'],
  [['--reader', 'sim:AT24C3', 'atr'], 2, 'INVALID_ARGUMENT', 'AT24C32'],
  [['--reader', 'wifi', 'info'], 2, 'INVALID_ARGUMENT', 'ble[:NAME]'],
  [['--sim-state', 'state.json', 'info'], 2, 'INVALID_ARGUMENT', 'needs --reader sim'],
  [[...SIM, '--timeout', 'soon', 'info'], 2, 'INVALID_ARGUMENT', 'seconds'],
  [[...SIM, '--key-file', 'missing.key', 'info'], 2, 'INVALID_ARGUMENT', 'no such file'],
  [['atr', '3B0G'], 2, 'INVALID_ARGUMENT', 'character 4'],
  [['info', '--key=00112233'], 2, 'INVALID_ARGUMENT', "unknown option '--key'"],
  [['frobnicate'], 2, 'INVALID_ARGUMENT', 'unknown command'],
  [['help', 'frobnicate'], 2, 'INVALID_ARGUMENT', "unknown command 'frobnicate'"],
  [['key'], 2, 'INVALID_ARGUMENT', 'Name a command.\nSee acr3901 key --help.'],
  [['apdu'], 2, 'INVALID_ARGUMENT', 'See acr3901 apdu --help.'],
  [[...SIM, 'apdu', '00A4000C', '02', '0101'], 2, 'INVALID_ARGUMENT', 'in quotes'],
  [[], 2, 'INVALID_ARGUMENT', 'Name a command'],
])('%j exits with %i and a plain error', async (args, status, code, words) => {
  const result = await runJson(args);
  expect(result).toMatchObject({
    status,
    json: { error: { code, message: expect.stringContaining(words) } },
  });
  expect(result.stderr).toContain(words);
  expect(result.stderr).not.toMatch(/\n\s+at /);
});

describeWith('a full disk', lacking('/dev/full'), () => {
  test.each([
    [['key', 'generate']],
    [['--json', 'key', 'generate']],
    [[...SIM, 'apdu', ...Array(20).fill('0084000008')]],
  ])('is named as the cause when the output goes there: %#', async (args) => {
    const under = ['sh', '-c', 'exec "$@" > /dev/full', 'sh'];
    expect(await runCli(args, { under })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /^Error: The output could not be written: .*no space left.*\n$/,
      ),
    });
  });
});

test("a reader's text cannot steer the terminal", async () => {
  const firmware = 'V1\u001b[2J\u009b\n\u202e';
  const args = [...SIM, '--sim-state', stateFile(withReader({ firmware })), 'info'];
  expect((await runCli(args)).stdout).toContain('V1\\u001b[2J\\u009b\\u000a\\u202e');
  const { stdout, json } = await runJson(args);
  expect([json.firmware, stdout]).toEqual([firmware, expect.stringMatching(/^[ -~]+\n$/)]);
});

describe('watch', () => {
  test('prints one document a line, and ends with 130 on Ctrl-C', async () => {
    const { child, output, done } = startCli([...SIM, '--json', 'watch']);
    await vi.waitFor(() => expect(output.stdout).toContain('\n'), 30_000);
    child.kill('SIGINT');
    expect((await done).status).toBe(130);
    expect(JSON.parse(output.stdout)).toMatchObject({ event: 'connected', card: 'present' });
  });

  test('ends by itself after --duration', async () => {
    expect((await runCli([...SIM, 'watch', '--duration', '0.1'])).status).toBe(0);
  });
});

test('Ctrl-C stops a long run on the simulator', async () => {
  const { child, output, done } = startCli([...SIM, 'apdu', ...Array(200).fill('0084000000FFFF')]);
  await vi.waitFor(() => expect(output.stdout).toContain('Success'), 30_000);
  child.kill('SIGINT');
  expect((await done).status).toBe(130);
  expect(output.stdout.match(/Success/g).length).toBeLessThan(200);
});

describe('the master key', () => {
  test('comes from a file or the environment, and a wrong one is tried once', async () => {
    const state = stateFile(withReader({ masterKey: KEY }));
    const args = [...SIM, '--sim-state', state, 'info'];
    expect(await runJson(args)).toMatchObject({
      status: 1,
      json: { error: { code: 'AUTH_FAILED' } },
    });
    expect((await runCli(args, { env: { ACR3901_MASTER_KEY: '' } })).status).toBe(2);
    expect(JSON.parse(readFileSync(state, 'utf8')).reader.failedAttempts).toBe(1);
    expect((await runCli(args, { env: { ACR3901_MASTER_KEY: KEY } })).status).toBe(0);
    writeFileSync(`${state}.key`, KEY);
    expect(
      (await runCli([...args, '--key-file', `${state}.key`], { env: { ACR3901_MASTER_KEY: 'FF' } }))
        .status,
    ).toBe(0);
  });
});

describe('--sim-state', () => {
  test('keeps the card between commands, in a private file', async () => {
    const cwd = scratchFolder();
    const run = (...args) => runCli(['--sim-state', 'state.json', ...args], { cwd });
    await run(...SIM, 'apdu', '00D6810002CAFE');
    expect((await run(...SIM, 'apdu', '00B0810002')).stdout).toMatch(/^CA FE\n/);
    expect(await run('--reader', 'sim:SLE4442', 'atr')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('holds the card iso'),
    });
    expect([readdirSync(cwd), statSync(join(cwd, 'state.json')).mode & 0o777]).toEqual([
      ['state.json'],
      0o600,
    ]);
  });

  test('is saved though stderr is closed', async () => {
    const path = join(scratchFolder(), 'state.json');
    const { child, done } = startCli([
      ...SIM,
      '--sim-state',
      path,
      '--trace',
      'apdu',
      '--raw',
      '002000800130',
      ...Array(200).fill('0084000008'),
    ]);
    child.stdout.once('data', () => child.stderr.destroy());
    expect([0, 130]).toContain((await done).status);
    expect(JSON.parse(readFileSync(path, 'utf8')).card.attemptsLeft).toBe(2);
  });

  test.each(['{"format": "acr3901-sim', '{"name": "my package"}'])(
    'leaves the foreign file %s alone',
    async (content) => {
      const path = join(scratchFolder(), 'state.json');
      writeFileSync(path, content);
      expect(await runCli([...SIM, '--sim-state', path, 'info'])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(path),
      });
      expect(readFileSync(path, 'utf8')).toBe(content);
    },
  );
});
