import { createCipheriv, createDecipheriv } from 'node:crypto';
import { defaultMasterKey } from '@acr3901/auth';
import { concatBytes, decodeFrame, encodeFrame, FrameAssembler, toHex } from '@acr3901/codec';
import { keyLedger, memoryLedger } from '@acr3901/keys';
import { openBluetooth } from '@acr3901/reader';
import { createCard, isoCard, SimulatedReader } from '@acr3901/simulator';
import { describe, expect, test } from 'vitest';
import { examineBluetooth, examineUsb } from '../src/index.js';

const simulate = (options = {}, ...faults) => {
  const simulator = new SimulatedReader({ card: isoCard(), ...options });
  for (const fault of faults) simulator.inject(fault);
  return simulator;
};

/** An endpoint whose links have some methods replaced. */
const altered = (endpoint, change) => ({
  async connect() {
    const link = await endpoint.connect();
    return { ...link, ...change(link) };
  },
});

async function run(examine, endpoint, options) {
  const frames = [];
  const trace = ({ layer, direction, summary }) =>
    layer === 'frame' && frames.push(`${direction === 'out' ? '>' : '<'} ${summary}`);
  const { reader: findings, error } = await examine(endpoint, {
    timeout: 20_000,
    trace,
    ...options,
  });
  const odd = findings.filter(({ status }) => status === 'differs' || status === 'failed');
  const byId = Object.fromEntries(findings.map((finding) => [finding.id, finding]));
  return { ...byId, odd: odd.map(({ id }) => id), error, frames, findings };
}

/** A ledger in which every reader starts with this verdict on its key. */
function ledgerWith(verdict, ledger = memoryLedger()) {
  let isNew = true;
  return {
    ...ledger,
    async verdict(id, key) {
      if (isNew && verdict) await ledger.record(id, key, verdict);
      isNew = false;
      return ledger.verdict(id, key);
    },
  };
}

const overBluetooth = (endpoint, options?) =>
  run(examineBluetooth, endpoint, { ledger: ledgerWith('worked'), ...options });
const overUsb = (endpoint) => run(examineUsb, endpoint, {});
const seen = (pattern, status = 'agrees') => ({ status, seen: expect.stringMatching(pattern) });

// Commands in order: two of the handshake, serial, firmware, power level, two randoms, presence.
const [FIRMWARE, TX_POWER, POWER_ON] = [3, 4, 8];

describe('over Bluetooth', () => {
  test.each([
    ['iso', { parameters: seen(/^accepted/), 'extended-apdu': seen(/answered/) }],
    ['iso-t0', { 'get-response': seen(/61xx/), parameters: { status: 'unobserved' } }],
    ['SLE4442', { 'memory-card': seen(/06.*gave 4/), apdu: { status: 'unobserved' } }],
    ['SLE4428', { 'memory-card': seen(/05.*gave 4/) }],
    ['SLE4436', { 'memory-card': { status: 'unobserved' }, apdu: { status: 'unobserved' } }],
    [undefined, { 'no-card': seen(/05/), 'error-frames': seen(/^encrypted: 92$/) }],
  ])('with the card %s, all agrees and nothing changes', async (name, expected) => {
    const simulator = simulate({ card: name && createCard(name) });
    const before = simulator.save();
    expect(await overBluetooth(simulator)).toMatchObject({
      ...expected,
      odd: [],
      error: undefined,
    });
    expect(simulator.save()).toEqual(before);
  });

  test('only reading commands reach the reader and the card', async () => {
    const card = isoCard();
    const apdus = [];
    const exchange = (command) => apdus.push(toHex(command)) && card.exchange(command);
    const { frames } = await overBluetooth(simulate({ card: { atr: card.atr, exchange } }));
    expect(apdus).toEqual(['00A40000023F00', '00A400000000023F00']);
    expect(frames.filter((frame) => frame === '> challenge')).toHaveLength(1);
  });

  test.each([
    [
      'early firmware',
      simulate({ firmware: 'V1.10' }, { type: 'error', code: 4, skip: TX_POWER }),
      {
        'gatt-firmware': seen(/without set parameters, without extended/),
        'tx-power': seen(/refused with error 04/),
        'extended-apdu': { status: 'unobserved' },
        odd: [],
      },
    ],
    ['no version', simulate({ firmware: 'beta' }), { odd: ['gatt-firmware', 'firmware'] }],
    ['another name', simulate({ name: 'Reader' }), { odd: ['name', 'gatt-serial'] }],
    ['a fixed random', simulate({ random: (n) => new Uint8Array(n) }), { odd: ['random'] }],
    [
      'another code for no card',
      simulate({ card: undefined }, { type: 'error', code: 3, plain: true, skip: POWER_ON }),
      { 'no-card': seen(/03/, 'differs'), 'error-frames': seen(/^plain: 92$/) },
    ],
    [
      'a mute card',
      simulate({ card: { atr: new Uint8Array(), exchange() {} } }),
      { 'power-on': seen(/no ATR: error 05/), apdu: { status: 'unobserved' } },
    ],
    [
      'a refused speed',
      simulate({}, { type: 'error', code: 5, skip: POWER_ON + 1 }),
      { parameters: seen(/default speed/, 'differs'), odd: ['parameters'] },
    ],
    [
      'a time extension',
      simulate({}, { type: 'time-extension', multipliers: [2], skip: POWER_ON }),
      { 'time-extension': seen(/encrypted: 18/), odd: [] },
    ],
    [
      'a plain reply',
      simulate({}, { type: 'plain-reply', skip: FIRMWARE }),
      { encryption: seen(/plain: 15/, 'differs'), odd: ['firmware', 'encryption'] },
    ],
  ])('%s shows in the findings', async (_, simulator, expected) => {
    expect(await overBluetooth(simulator)).toMatchObject({ ...expected, error: undefined });
  });

  test.each(['lose-reply', 'corrupt-reply', 'drop-link-after'])(
    'after %s, the other probes still run',
    async (type) => {
      const simulator = simulate({}, { type, skip: FIRMWARE });
      expect(await overBluetooth(simulator, { timeout: 1500 })).toMatchObject({
        odd: ['firmware'],
        'power-off': { status: 'agrees' },
        error: undefined,
      });
    },
  );

  test('a link that keeps failing ends the examination, and its findings stay', async () => {
    const drops = [2, 5, 8, 11].map((skip) => ({ type: 'drop-link-before', skip }));
    expect(await overBluetooth(simulate({}, ...drops))).toMatchObject({
      battery: { status: 'agrees' },
      odd: ['serial', 'firmware', 'tx-power', 'random'],
      error: { code: 'DISCONNECTED' },
    });
  });

  test('a characteristic that never answers costs only its own finding', async () => {
    const endpoint = altered(simulate(), (link) => ({
      read: (from) => (from === 'model' ? new Promise(() => {}) : link.read(from)),
    }));
    expect(await overBluetooth(endpoint, { timeout: 1500 })).toMatchObject({
      odd: ['gatt-model'],
      handshake: { status: 'agrees' },
    });
  });

  test.each([
    [0x00, 'filled with 00'],
    [0xa7, 'filled with other bytes'],
  ])('filler %i, large packets and unknown messages are seen', async (filler, text) => {
    let key: Uint8Array;
    const aes = (start, secret, data) =>
      start('aes-128-cbc', secret, new Uint8Array(16)).setAutoPadding(false).update(data);
    const refill = (bytes) => {
      const { type, payload } = decodeFrame(bytes);
      if (type !== 0x22) return bytes;
      const inner = aes(createDecipheriv, key, payload);
      inner.fill(filler, 3 + inner[1]);
      return encodeFrame({ type, payload: aes(createCipheriv, key, inner) });
    };
    const [commands, replies] = [new FrameAssembler(), new FrameAssembler()];
    const endpoint = altered(simulate(), (link) => ({
      write(packet) {
        for (const { type, payload } of commands.push(packet).map(decodeFrame)) {
          if (type !== 0x71) continue;
          const randoms = aes(createCipheriv, defaultMasterKey(), payload);
          key = concatBytes(randoms.subarray(16, 24), randoms.subarray(0, 8));
        }
        return link.write(packet);
      },
      subscribe(to, listener) {
        listener(to === 'status' ? Uint8Array.of(0x50, 0x09) : Uint8Array.of(0x30, 1, 0, 0x31));
        return link.subscribe(to, (packet) => replies.push(packet).map(refill).forEach(listener));
      },
    }));
    expect(await overBluetooth(endpoint)).toMatchObject({
      filler: { seen: text },
      packets: { seen: 'the largest held 36 bytes' },
      status: { seen: '50 09' },
      'other-frames': { seen: 'plain: 30' },
      odd: ['status', 'filler', 'packets', 'other-frames'],
    });
  });

  test('a card that is already powered is left alone', async () => {
    const simulator = simulate();
    await (await openBluetooth(simulator)).connect();
    simulator.dropLink();
    const { frames, presence } = await overBluetooth(simulator);
    expect(presence.seen).toContain('kept its power');
    expect(frames.join()).not.toMatch(/power/);
  });

  test.each([undefined, 'failed', 'unanswered', 'replaced', 'unreadable'])(
    'with the verdict %s, nothing is written to the reader',
    async (verdict) => {
      const written = [];
      const endpoint = altered(simulate(), () => ({ write: async (bytes) => written.push(bytes) }));
      const ledger = ledgerWith(verdict);
      expect(await overBluetooth(endpoint, { ledger })).toMatchObject({
        battery: seen(/FE/),
        handshake: { status: 'unobserved' },
        error: undefined,
      });
      expect(written).toEqual([]);
    },
  );

  test('a ledger that cannot be written stops it before the handshake', async () => {
    const ledger = keyLedger({
      getItem: (name) =>
        /\.(reader|alias)$/.test(name)
          ? null
          : '{"format":"acr3901-key-verdict","version":1,"verdict":"worked"}',
      setItem: () => Promise.reject(new Error('disk full')),
      removeItem() {},
    });
    expect(await overBluetooth(simulate(), { ledger })).toMatchObject({
      frames: [],
      error: { code: 'UNAVAILABLE', message: expect.stringContaining('disk full') },
    });
  });

  test("by default a key is tried once the endpoint's own ledger knows it to work", async () => {
    const simulator = simulate();
    expect(await run(examineBluetooth, simulator)).toMatchObject({
      frames: [],
      battery: { status: 'agrees' },
      handshake: { status: 'unobserved' },
    });
    await (await openBluetooth(simulator)).close();
    expect(await run(examineBluetooth, simulator)).toMatchObject({
      handshake: { status: 'agrees' },
    });
  });

  test('a key that loses its good name before our turn is not tried, even by a forced ledger', async () => {
    const simulator = simulate({ masterKey: '5A'.repeat(16) });
    const forced = memoryLedger({ force: true });
    const ledger = {
      ...ledgerWith('worked', forced),
      async begin(id, key) {
        await forced.record(id, key, 'failed');
        return forced.begin(id, key);
      },
    };
    expect(await overBluetooth(simulator, { ledger })).toMatchObject({
      frames: [],
      error: { code: 'CONSENT_REQUIRED' },
    });
  });

  test('an abort in mid-handshake lets it finish, and sends nothing more', async () => {
    const stop = new AbortController();
    const endpoint = altered(simulate(), (link) => ({
      write(packet) {
        stop.abort();
        return link.write(packet);
      },
    }));
    expect(await overBluetooth(endpoint, { signal: stop.signal })).toMatchObject({
      frames: ['> challenge', '< challenge reply', '> proof', '< proof reply'],
      error: { code: 'ABORTED' },
    });
  });

  test('a key that has stopped working is tried once', async () => {
    const simulator = simulate({ masterKey: '5A'.repeat(16) });
    expect(await overBluetooth(simulator)).toMatchObject({
      odd: ['handshake'],
      'error-frames': seen(/plain: A1/),
      error: { code: 'AUTH_FAILED' },
    });
    expect(simulator.failedAttempts).toBe(1);
  });

  test('a serial number in another string or in an error is hidden', async () => {
    const endpoint = altered(simulate({ serial: '481516', firmware: 'V1.23 481516' }), (link) => ({
      read: (from) =>
        from === 'battery' ? Promise.reject(new Error(`lost ${link.name}`)) : link.read(from),
    }));
    const { findings, battery } = await overBluetooth(endpoint);
    expect(battery.seen).toBe('Error: lost (hidden)');
    expect(JSON.stringify(findings)).not.toContain('481516');
  });
});

describe('over USB', () => {
  test.each([
    [
      'short',
      { descriptor: seen(/000200BA, IFSD 247/), 'extended-apdu': { status: 'unobserved' } },
    ],
    ['extended', { descriptor: seen(/000404BA/), 'extended-apdu': seen(/answered/), odd: [] }],
    ['tpdu', { odd: ['descriptor'], apdu: seen(/answered/) }],
  ])('at the level %s', async (level, expected) => {
    const simulator = simulate();
    const before = simulator.save();
    expect(await overUsb(simulator.usb(level))).toMatchObject({
      ...expected,
      opening: seen(/ignored 0/),
      transfers: seen(/0 padded/),
      error: undefined,
    });
    expect(simulator.save()).toEqual(before);
  });

  test('a slow start, a time extension, padding and an empty slot are seen', async () => {
    const simulator = simulate(
      { card: undefined },
      { type: 'lose-command' },
      { type: 'time-extension', multipliers: [1], skip: 3 },
    );
    const endpoint = altered(simulator.usb(), (link) => ({
      subscribe: (to, listener) => link.subscribe(to, (bytes) => listener(concatBytes(bytes, [0]))),
    }));
    expect(await overUsb(endpoint)).toMatchObject({
      opening: seen(/ignored 1 command$/),
      'time-extension': seen(/1 came/),
      transfers: seen(/of (\d+) replies.* \1 padded/),
      'no-card': seen(/FE/),
    });
  });
});
