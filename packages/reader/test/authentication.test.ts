import { inspect } from 'node:util';
import { encodeFrame, fromHex, toHex } from '@acr3901/codec';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { nextEvent } from '@acr3901-internal/testing/cards';
import {
  bluetoothRig,
  CHALLENGE,
  connected,
  outcome,
  useFakeTimers,
} from '@acr3901-internal/testing/reader/rig';
import { describe, expect, test, vi } from 'vitest';

const KEY = fromHex('00112233445566778899AABBCCDDEEFF');

async function dropLink({ simulator, reader }) {
  const lost = nextEvent(reader, 'disconnected');
  simulator.dropLink();
  await lost;
}

test('a wrong key costs one attempt, and the link is closed', async () => {
  const rig = bluetoothRig({ masterKey: KEY });
  expect(await outcome(rig.open())).toMatchObject({ code: 'AUTH_FAILED', readerCode: 8 });
  expect([rig.handshakes(), rig.simulator.failedAttempts]).toEqual([1, 1]);
  await rig.open({ masterKey: KEY });
});

test('a locked reader is READER_LOCKED even with the right key', async () => {
  const rig = bluetoothRig({ masterKey: KEY, attemptLimit: 1 });
  await outcome(rig.open());
  expect(await outcome(rig.open({ masterKey: KEY }))).toMatchObject({
    code: 'READER_LOCKED',
    readerCode: 9,
  });
});

test('a reader that cannot prove the key is refused', async () => {
  const forged = encodeFrame({ type: 0x21, payload: new Uint8Array(16) });
  const edit = (link) => ({
    ...link,
    subscribe: (to, listener) =>
      link.subscribe(to, (value) => listener(value[0] === 0x21 ? forged : value)),
  });
  const rig = bluetoothRig({ edit });
  expect((await outcome(rig.open())).code).toBe('AUTH_FAILED');
  expect(rig.commands).toEqual(['challenge', 'proof']);
});

test.each([
  ['a short key', KEY.subarray(1), 0],
  ['a key function that finds nothing', () => undefined, 1],
  ['a key function that fails', () => Promise.reject(new Error('no vault')), 1],
])('%s starts no handshake', async (_, masterKey, connects) => {
  const rig = bluetoothRig();
  expect((await outcome(rig.open({ masterKey }))).code).toBe('INVALID_ARGUMENT');
  expect([rig.count('connect'), rig.handshakes()]).toEqual([connects, 0]);
});

test('an abort before the proof spends no attempt', async () => {
  const rig = bluetoothRig({ masterKey: KEY });
  const controller = new AbortController();
  const trace = ({ summary }) => summary === 'challenge reply' && controller.abort();
  expect((await outcome(rig.open({ signal: controller.signal, trace }))).code).toBe('ABORTED');
  await new Promise(setImmediate);
  expect([rig.count('write 71'), rig.simulator.failedAttempts]).toEqual([0, 0]);
});

test.each([
  [KEY, 'worked'],
  [KEY.toReversed(), 'failed'],
])('an abort lets a proof finish, so that its verdict is recorded', async (masterKey, verdict) => {
  const { simulator, open } = bluetoothRig({ masterKey: KEY });
  for (let i = 0; i < (verdict === 'worked' ? 5 : 1); i++) {
    const stop = new AbortController();
    let packets = 0;
    const trace = ({ summary }) =>
      summary === 'write' && ++packets === 3 && setTimeout(() => stop.abort());
    simulator.inject({ type: 'delay', ms: 30, skip: 1 });
    expect((await outcome(open({ masterKey, signal: stop.signal, trace }))).code).toBe('ABORTED');
  }
  await open({ masterKey: KEY });
  expect(await simulator.ledger.verdict(simulator.id, masterKey)).toBe(verdict);
});

test.each([
  [2, 'none'],
  [3, 'DISCONNECTED'],
])('after %i links that drop before the key is used, the outcome is %s', async (drops, code) => {
  const rig = bluetoothRig();
  const masterKey = vi.fn(() => 'FF'.repeat(16));
  for (let i = 0; i < drops; i++) rig.simulator.inject({ type: 'drop-link-after' });
  expect((await outcome(rig.open({ masterKey }))).code).toBe(code);
  expect([rig.count('connect'), masterKey.mock.calls.length]).toEqual([3, 1]);
});

test('a masterKey or backup function may take its time', async () => {
  useFakeTimers();
  const prompt = (value) => () => new Promise((resolve) => setTimeout(resolve, 700_000, value));
  const rig = bluetoothRig({ card: null });
  const rewritten = rig
    .open({ masterKey: prompt('FF'.repeat(16)) })
    .then((reader) => reader.rewriteMasterKey(KEY, { consent: true, backup: prompt(undefined) }));
  await vi.advanceTimersByTimeAsync(1_400_000);
  await rewritten;
  expect(rig.simulator.save().reader.masterKey).toBe(toHex(KEY));
});

describe('over a radio', () => {
  const cardOver = async (options) => {
    const { endpoint, inserted } = bluetoothRig();
    const reader = await openBluetooth({ ...endpoint, simulated: false }, options);
    return { card: await reader.connect(), inserted };
  };
  const PINS = [
    '00 20 00 80 04 31323334',
    'A0 2C 00 01 01 31',
    '00 24 00 80 01 31',
    'FF 20 00 00 03 FFFFFF',
    'FF D2 00 01 03 112233',
  ];

  test.each(PINS)('%s is sent only under a key that the caller gave', async (apdu) => {
    const unnamed = await cardOver({});
    expect(await outcome(unnamed.card.transmit(apdu))).toMatchObject({
      code: 'CONSENT_REQUIRED',
      option: 'masterKey',
      outcomeUnknown: false,
    });
    expect(unnamed.inserted.seen).toEqual([]);
    const named = await cardOver({ masterKey: 'FF'.repeat(16) });
    await named.card.transmit(apdu);
    expect(named.inserted.seen).toHaveLength(1);
  });

  test("a PIN's state may be asked under the factory key", async () => {
    const { card } = await cardOver({});
    expect((await card.transmit('00 20 00 80')).sw).toBe(0x63c3);
  });
});

describe('reconnection', () => {
  test('uses the key that worked, without asking for it again', async () => {
    const given = KEY.slice();
    const masterKey = vi.fn(async () => given);
    const rig = await connected({ masterKey: KEY }, { masterKey });
    given.fill(0);
    await dropLink(rig);
    expect((await outcome(rig.card.transmit(CHALLENGE))).code).toBe('CARD_REMOVED');
    const reconnected = nextEvent(rig.reader, 'reconnected');
    expect((await (await rig.reader.connect()).transmit(CHALLENGE)).sw).toBe(0x9000);
    await reconnected;
    expect(masterKey.mock.calls).toEqual([[{ id: rig.simulator.id, name: rig.simulator.name }]]);
  });

  test('can be turned off', async () => {
    const rig = await connected({}, { reconnect: false });
    await dropLink(rig);
    expect((await outcome(rig.reader.connect())).code).toBe('DISCONNECTED');
    expect(rig.count('connect')).toBe(1);
  });

  test('shows no key to another reader', async () => {
    const ids = ['mine', 'another', 'mine'];
    const rig = await connected({ edit: (link) => ({ ...link, id: ids.shift() }) });
    await dropLink(rig);
    expect((await outcome(rig.reader.connect())).code).toBe('NOT_FOUND');
    expect(rig.handshakes()).toBe(1);
    await rig.reader.connect();
  });

  test.each([8, 9])('stops for good after the proof is refused with code %i', async (code) => {
    const rig = await connected();
    await dropLink(rig);
    rig.simulator.inject({ type: 'error', code, skip: 1 });
    const [first, ...later] = await Promise.all(
      [rig.reader.connect(), rig.reader.presence(), rig.reader.battery()].map(outcome),
    );
    expect(first.readerCode).toBe(code);
    expect([...later, await outcome(rig.reader.waitForCard())].map((error) => error.code)).toEqual(
      Array(3).fill('AUTH_FAILED'),
    );
    expect(rig.count('connect')).toBe(2);
  });

  test('carries on after a link that drops in the handshake', async () => {
    const rig = await connected();
    for (let round = 0; round < 5; round++) {
      await dropLink(rig);
      for (let i = 0; i < 2; i++) {
        rig.simulator.inject({ type: 'drop-link-after', skip: 1 });
        expect((await outcome(rig.reader.presence())).code).toBe('DISCONNECTED');
      }
      expect(await rig.reader.presence()).toBe('powered');
    }
  });

  const lenient = { begin: async () => ({ beforeProof() {}, end() {} }) };
  test.each([undefined, lenient])(
    'stops after three unanswered proofs (ledger: %o)',
    async (ledger) => {
      const rig = await connected({}, { ledger });
      await dropLink(rig);
      const codes = [];
      for (let i = 0; i < 4; i++) {
        rig.simulator.inject({ type: 'drop-link-after', skip: 1 });
        codes.push((await outcome(rig.reader.presence())).code);
      }
      expect(codes).toEqual(['DISCONNECTED', 'DISCONNECTED', 'DISCONNECTED', 'AUTH_FAILED']);
      expect(rig.handshakes()).toBe(4);
    },
  );

  test('does not count a proof that never left whole', async () => {
    const rig = bluetoothRig();
    let cut = false;
    const trace = ({ summary }) => cut && summary === 'proof' && rig.simulator.dropLink();
    const reader = await rig.open({ trace });
    await dropLink({ ...rig, reader });
    cut = true;
    for (let i = 0; i < 3; i++) {
      expect((await outcome(reader.presence())).code).toBe('DISCONNECTED');
    }
    cut = false;
    expect(await reader.presence()).toBe('present');
  });

  test('finishes its handshake after an abort, so that the key stays usable', async () => {
    const rig = await connected();
    await dropLink(rig);
    rig.simulator.inject({ type: 'delay', ms: 20, skip: 1 });
    const controller = new AbortController();
    const call = outcome(rig.reader.presence(controller));
    await new Promise(setImmediate);
    controller.abort();
    expect((await call).code).toBe('ABORTED');
    expect([await rig.reader.presence(), rig.handshakes()]).toEqual(['powered', 2]);
  });

  test('follows AUTH_REQUIRED, which closes the link', async () => {
    const { simulator, reader, card, handshakes } = await connected();
    simulator.inject({ type: 'error', code: 6, plain: true });
    expect(await outcome(card.transmit(CHALLENGE))).toMatchObject({
      code: 'AUTH_REQUIRED',
      readerCode: 6,
    });
    expect(handshakes()).toBe(1);
    expect(await reader.connect()).not.toBe(card);
    expect(handshakes()).toBe(2);
  });
});

describe('the key rewrite', () => {
  const allowed = { consent: true, backup: () => {} };

  test('needs consent and a backup, also as a raw escape', async () => {
    const { reader, commands } = await connected();
    const calls = [
      reader.rewriteMasterKey(KEY, { backup: () => {} }),
      reader.escape(`0720${'00'.repeat(32)}`),
      reader.rewriteMasterKey(KEY, { consent: true }),
      reader.rewriteMasterKey(KEY, { ...allowed, currentKey: KEY }),
    ];
    expect((await Promise.all(calls.map(outcome))).map(({ code }) => code)).toEqual([
      'CONSENT_REQUIRED',
      'CONSENT_REQUIRED',
      'INVALID_ARGUMENT',
      'INVALID_ARGUMENT',
    ]);
    expect(commands).not.toContain('escape');
  });

  test('is not sent if the backup fails', async () => {
    const { reader, simulator } = await connected({ card: isoCard() });
    const backup = () => Promise.reject(new Error('disk full'));
    expect(await outcome(reader.rewriteMasterKey(KEY, { consent: true, backup }))).toMatchObject({
      code: 'ABORTED',
      message: expect.stringContaining('disk full'),
    });
    expect(simulator.save().reader.masterKey).toBe('FF'.repeat(16));
  });

  test.each([false, true])(
    'leaves the old key unused afterwards (reply lost: %s)',
    async (lost) => {
      const rig = await connected();
      const backup = vi.fn();
      if (lost) rig.simulator.inject({ type: 'drop-link-after', skip: 1 });
      const result = await outcome(rig.reader.rewriteMasterKey(KEY, { consent: true, backup }));
      expect(result).toMatchObject(
        lost ? { code: 'DISCONNECTED', outcomeUnknown: true } : { code: 'none' },
      );
      expect(backup.mock.calls[0][0]).toMatchObject({
        oldKey: new Uint8Array(16).fill(0xff),
        newKey: KEY,
      });
      if (!lost) await dropLink(rig);
      expect((await outcome(rig.reader.presence())).code).toBe('AUTH_FAILED');
      expect(rig.handshakes()).toBe(1);
      await rig.open({ masterKey: KEY });
    },
  );

  test('works over USB, given the present key', async () => {
    const simulator = new SimulatedReader();
    const reader = await openUsb(simulator.usb());
    expect((await outcome(reader.rewriteMasterKey(KEY, allowed))).code).toBe('INVALID_ARGUMENT');
    expect(
      (await outcome(reader.rewriteMasterKey(KEY, { ...allowed, currentKey: KEY }))).code,
    ).toBe('READER_ERROR');
    await reader.rewriteMasterKey(KEY, { ...allowed, currentKey: 'FF'.repeat(16) });
    await reader.close();
    await (await openBluetooth(simulator, { masterKey: KEY })).close();
  });
});

test('no key shows in inspect or JSON output', async () => {
  const { reader, card } = await connected({ masterKey: KEY }, { masterKey: KEY });
  const shown =
    inspect([reader, card], { depth: null, showHidden: true }) + JSON.stringify([reader, card]);
  expect(shown).toContain('ACR3901U-S1');
  expect(shown.replace(/\s/g, '')).not.toMatch(new RegExp(`17,34,51|${toHex(KEY)}`, 'i'));
});
