import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { forwardReader, openRelaySocket } from '@acr3901/relay';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { readJson, root } from '@acr3901-internal/testing/needs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { readCards } from '../application.js';
import { Registry } from '../registry.js';
import { startDataServer } from '../server.js';

const KEY = '00112233445566778899AABBCCDDEEFF';
const OTHER_KEY = 'A5'.repeat(16);

const simulated = (serial: string, masterKey: string) =>
  new SimulatedReader({ serial, masterKey, card: createCard('iso') });

/** Drops the link after each of the next proofs. */
function cutOff(reader: SimulatedReader, times: number) {
  const connect = reader.connect.bind(reader);
  let left = times;
  reader.connect = (options) => {
    if (left-- > 0) reader.inject({ type: 'drop-link-after', skip: 1 });
    return connect(options);
  };
}

async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'acr3901-server-'));
  const registry = new Registry(folder);
  const lines: string[] = [];
  const log = (line: string) => void lines.push(line);
  const server = await startDataServer({
    registry,
    port: 0,
    origins: ['https://ours.example'],
    log,
    work: (open, serial, signal) => readCards(open, (line) => log(`${serial}: ${line}`), signal),
  });
  onTestFinished(async () => {
    await server.close();
    rmSync(folder, { recursive: true });
  });
  const logged = (pattern: RegExp, times = 1) =>
    vi.waitUntil(() => lines.filter((line) => pattern.test(line)).length >= times, 20_000);
  const forward = (token: string | undefined, reader: SimulatedReader) =>
    forwardReader(openRelaySocket(server.url, { token, WebSocket }), reader);
  /** Forwards until the server hangs up and is ready for the next try; gives the reason. */
  async function refusal(token: string, reader: SimulatedReader) {
    lines.length = 0;
    const cause = await forward(token, reader).closed;
    await logged(/gone/);
    return cause?.message;
  }
  return { folder, registry, server, lines, logged, forward, refusal };
}

test('each reader is opened with its own key, and its cards are served', async () => {
  const { registry, forward, logged, folder } = await setUp();
  const first = simulated('000001', KEY);
  const token = await registry.add('SIM-000001', KEY);
  forward(token, first);
  forward(await registry.add('SIM-000002', OTHER_KEY), simulated('000002', OTHER_KEY));
  await logged(/^SIM-000002: ATR 3B\w+, challenge \w{16}, status 9000$/);
  await logged(/^SIM-000001: ATR/);
  first.insert(createCard('iso-t0'));
  await logged(/^SIM-000001: ATR 3B09/);
  first.dropLink();
  await logged(/^SIM-000001: ATR 3B09/, 2);
  const file = join(folder, 'SIM-000001.json');
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(readFileSync(file, 'utf8')).not.toContain(token);
  expect((await forward(token, first).closed)?.message).toContain('in use');
});

test('a wrong token or origin is refused before the reader is touched', async () => {
  const { registry, forward, server, folder, lines } = await setUp();
  const token = await registry.add('SIM-000001', KEY);
  const reader = simulated('000001', KEY);
  const connect = vi.spyOn(reader, 'connect');
  for (const wrong of [undefined, 'SIM-000001.guess', 'SIM-000009.guess', '..']) {
    expect((await forward(wrong, reader).closed)?.message).toContain('401');
  }
  const from = (origin: string) =>
    forwardReader(
      new WebSocket(server.url, ['acr3901-relay', `bearer.${token}`], { origin }),
      reader,
    );
  expect((await from('https://theirs.example').closed)?.message).toContain('403');
  writeFileSync(join(folder, 'SIM-000003.json'), `{ ${KEY}`);
  expect((await forward('SIM-000003.x', reader).closed)?.message).toContain('500');
  expect(lines.join()).not.toContain(KEY.slice(0, 6));
  expect(connect).not.toHaveBeenCalled();
  from('https://ours.example');
  await vi.waitUntil(() => connect.mock.calls.length, 20_000);
});

test('another reader than the token names loses no attempt', async () => {
  const { registry, refusal, forward, logged } = await setUp();
  const token = await registry.add('SIM-000001', KEY);
  const stranger = simulated('000002', OTHER_KEY);
  expect(await refusal(token, stranger)).toContain('is SIM-000002, not SIM-000001');
  expect(stranger.failedAttempts).toBe(0);
  expect((await registry.find(token))?.state).toBe('untried');
  forward(token, simulated('000001', KEY));
  await logged(/status 9000/);
});

test.each([
  ['is refused', 1, 0],
  ['drops the link', 2, 5],
])(
  'a wrong key that %s is tried %i times, however often the forwarder returns',
  async (_, tries, drops) => {
    const { registry, refusal, forward, logged } = await setUp();
    const token = await registry.add('SIM-000001', OTHER_KEY);
    const reader = simulated('000001', KEY);
    cutOff(reader, drops);
    await refusal(token, reader);
    expect(await refusal(token, reader)).toContain('failed before');
    expect(reader.failedAttempts).toBe(tries);
    const force = tries === 2;
    forward(await registry.add('SIM-000001', KEY, { force }), simulated('000001', KEY));
    await logged(/status 9000/);
  },
);

test('of six wrong keys that are added in turn, two are tried', async () => {
  const { registry, refusal } = await setUp();
  const reader = simulated('000001', KEY);
  for (const digit of '123456') {
    // A page that is reloaded starts its own count afresh.
    await refusal(await registry.add('SIM-000001', digit.repeat(32)), {
      connect: () => reader.connect(),
    });
  }
  expect(reader.failedAttempts).toBe(2);
});

test('a key that worked is held once the reader refuses it', async () => {
  const { registry, forward, logged, refusal } = await setUp();
  const token = await registry.add('SIM-000001', KEY);
  const forwarding = forward(token, simulated('000001', KEY));
  await logged(/status 9000/);
  await forwarding.close();
  await logged(/gone/);
  const rekeyed = simulated('000001', OTHER_KEY);
  await refusal(token, rekeyed);
  expect(await refusal(token, rekeyed)).toContain('failed before');
  expect(rekeyed.failedAttempts).toBe(1);
});

test('a server that stops during a handshake lets it finish, so the right key is never barred', async () => {
  const { registry, folder } = await setUp();
  const token = await registry.add('SIM-000001', KEY);
  const reader = simulated('000001', KEY);
  for (let restart = 0; restart < 4; restart++) {
    const lines = [];
    const log = (line) => lines.push(line);
    const work = (open, _, signal) => readCards(open, log, signal);
    const server = await startDataServer({
      registry: new Registry(folder),
      port: 0,
      origins: [],
      log,
      work,
    });
    reader.inject({ type: 'delay', ms: 200, skip: 1 });
    const connect = async () => {
      const link = await reader.connect();
      const write = (packet) => {
        if (packet[0] === 0x71) server.close();
        return link.write(packet);
      };
      return { ...link, write };
    };
    const cause = await forwardReader(openRelaySocket(server.url, { token, WebSocket }), {
      connect,
    }).closed;
    expect([cause.message, lines[0]]).toEqual([
      expect.stringContaining('stopping'),
      'SIM-000001: authenticated',
    ]);
  }
});

test.each([false, true])(
  'adding a reader anew ends its old connection (new one at once: %s)',
  async (atOnce) => {
    const { registry, forward, logged, folder } = await setUp();
    const old = forward(await registry.add('SIM-000001', KEY), simulated('000001', KEY));
    await logged(/status 9000/);
    const token = await new Registry(folder).add('SIM-000001', KEY);
    if (!atOnce) await old.closed;
    forward(token, simulated('000001', KEY));
    expect((await old.closed).message).toContain('replaced');
    await logged(/status 9000/, 2);
  },
);

test('a forwarder that claims a new id and name each time earns the key no more tries', async () => {
  const { registry, refusal } = await setUp();
  const token = await registry.add('SIM-000001', OTHER_KEY);
  const [first, second] = ['1', '2'].map(
    (id) => new SimulatedReader({ id, name: `ACR3901U-S1-${id.repeat(6)}` }),
  );
  await refusal(token, first);
  expect(await refusal(token, second)).toContain('failed before');
  expect([first.failedAttempts, second.failedAttempts]).toEqual([1, 0]);
});

describe('a record that the first release stored', () => {
  const sample = join(root, 'test/fixtures/data-server-v1');
  const tokens = readJson(join(sample, 'tokens.json'));
  async function setUpFromSample() {
    const rig = await setUp();
    cpSync(join(sample, 'readers'), rig.folder, { recursive: true });
    return rig;
  }

  test('opens its reader', async () => {
    const { forward, logged } = await setUpFromSample();
    forward(tokens.untried, simulated('000001', KEY));
    forward(tokens.proven, simulated('000002', KEY));
    await logged(/status 9000/, 2);
  });

  test('keeps the force of a verdict in its ledger', async () => {
    const { refusal, folder } = await setUpFromSample();
    cpSync(join(sample, 'ledger'), join(folder, 'ledger'), { recursive: true });
    const rekeyed = simulated('000002', OTHER_KEY);
    expect(await refusal(tokens.proven, rekeyed)).toContain('failed before');
    expect(rekeyed.failedAttempts).toBe(0);
  });

  test.each([
    ['untried', '000001', 2],
    ['proven', '000002', 3],
    ['held', '000003', 0],
  ])('as %s allows reader %s %i unanswered handshakes', async (state, serial, attempts) => {
    const { refusal, server, logged } = await setUpFromSample();
    const rekeyed = simulated(serial, OTHER_KEY);
    cutOff(rekeyed, 9);
    // Each forwarder starts afresh and carries one link, so that only the server counts.
    for (let i = 1; i <= attempts; i++) {
      const socket = openRelaySocket(server.url, { token: tokens[state], WebSocket });
      const onEvent = ({ type }) => type === 'lost' && socket.close();
      forwardReader(socket, { connect: rekeyed.connect }, { onEvent });
      await logged(/gone/, i);
    }
    expect(await refusal(tokens[state], rekeyed)).toContain('failed before');
    expect(rekeyed.failedAttempts).toBe(attempts);
  });
});

test('a bad serial number or key is not stored', async () => {
  const { registry } = await setUp();
  await expect(registry.add('../up', KEY)).rejects.toThrow(/serial number/);
  await expect(registry.add('RR305-1', 'FF')).rejects.toThrow(/32 hex digits/);
});
