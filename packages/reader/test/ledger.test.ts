import { fromHex, toHex } from '@acr3901/codec';
import { nextEvent } from '@acr3901-internal/testing/cards';
import {
  bluetoothRig,
  CHALLENGE,
  connected,
  outcome,
  useFakeTimers,
} from '@acr3901-internal/testing/reader/rig';
import { expect, onTestFinished, test, vi } from 'vitest';

const OTHER_KEY = fromHex('00112233445566778899AABBCCDDEEFF');

/** Each step takes a turn of the event loop, so that one that is not awaited shows. */
function recorder() {
  const steps = [];
  const failures = {};
  const step = async (name, entry = name) => {
    await new Promise(setImmediate);
    if (failures[name]) throw failures[name];
    steps.push(entry);
  };
  const attempt = { beforeProof: () => step('beforeProof'), end: (how) => step('end', how) };
  const begin = vi.fn(() => step('begin').then(() => attempt));
  return { steps, failures, ledger: { begin } };
}

async function dropLink({ simulator, reader }) {
  simulator.dropLink();
  await nextEvent(reader, 'disconnected');
}

test('every handshake is entered, with the reader and the key', async () => {
  const { ledger, steps } = recorder();
  const rig = await connected({}, { ledger, timeout: 5000 });
  await dropLink(rig);
  await rig.reader.presence();
  expect(steps).toEqual(Array(2).fill(['begin', 'beforeProof', 'accepted']).flat());
  const [id, key, options] = ledger.begin.mock.calls[1];
  expect([id, toHex(key), options.timeout]).toEqual([rig.simulator.id, 'FF'.repeat(16), 5000]);
});

test.each([
  ['refused', 'AUTH_FAILED', { type: 'error', code: 8, skip: 1 }],
  ['refused', 'READER_LOCKED', { type: 'error', code: 9, skip: 1 }],
  ['unanswered', 'READER_ERROR', { type: 'error', code: 3, skip: 1 }],
  ['unanswered', 'DISCONNECTED', { type: 'drop-link-after', skip: 1 }],
  ['unanswered', 'TIMEOUT', { type: 'lose-reply', skip: 1 }],
  ['unsent', 'TIMEOUT', { type: 'lose-reply' }],
  ['unsent', 'READER_LOCKED', { type: 'error', code: 9 }],
])('the outcome is %s, and is stored before the caller hears %s', async (how, code, fault) => {
  const { ledger, steps } = recorder();
  const rig = bluetoothRig();
  rig.simulator.inject(fault);
  const timeout = code === 'TIMEOUT' ? 500 : undefined;
  expect((await outcome(rig.open({ ledger, timeout }))).code).toBe(code);
  expect(steps).toEqual(['begin', ...(fault.skip ? ['beforeProof'] : []), how]);
});

test('a refusal on reconnection is stored before the caller hears of it', async () => {
  const { ledger, steps } = recorder();
  const rig = await connected({}, { ledger });
  await dropLink(rig);
  rig.simulator.inject({ type: 'error', code: 8, skip: 1 });
  expect((await outcome(rig.reader.presence())).readerCode).toBe(8);
  expect(steps.at(-1)).toBe('refused');
  expect((await outcome(rig.reader.presence())).reason).toBe('key-refused');
});

test.each(['begin', 'beforeProof'])('a failure of %s reaches the caller as it is', async (name) => {
  const { ledger, steps, failures } = recorder();
  const rig = await connected({}, { ledger });
  await dropLink(rig);
  failures[name] = new Error('disk full');
  expect(await outcome(rig.reader.presence())).toBe(failures[name]);
  expect(await outcome(bluetoothRig().open({ ledger }))).toBe(failures[name]);
  expect(rig.commands.filter((command) => command === 'proof')).toHaveLength(1);
  expect(steps.at(-1)).toBe(name === 'begin' ? 'accepted' : 'unsent');
  failures[name] = undefined;
  expect(await rig.reader.presence()).toBe('powered');
});

test('a failure to store the outcome is ignored', async () => {
  const { ledger, failures } = recorder();
  failures.end = new Error('disk full');
  expect((await outcome(connected({}, { ledger }))).code).toBe('none');
  const refused = bluetoothRig({ masterKey: OTHER_KEY }).open({ ledger });
  expect((await outcome(refused)).code).toBe('AUTH_FAILED');
});

test("an abort ends the ledger's wait, and an attempt that it still grants is unsent", async () => {
  const controller = new AbortController();
  const end = vi.fn();
  const begin = (_id, _key, { signal }) =>
    new Promise((resolve) => {
      signal.addEventListener('abort', () => resolve({ end }));
      controller.abort();
    });
  const rig = bluetoothRig();
  const opening = rig.open({ ledger: { begin }, signal: controller.signal });
  expect((await outcome(opening)).code).toBe('ABORTED');
  await vi.waitFor(() => expect(end.mock.calls).toEqual([['unsent']]));
  expect(rig.handshakes()).toBe(0);
});

test('with no source of randomness, neither reader, key nor ledger is touched', async () => {
  const rig = bluetoothRig();
  const [{ ledger }, masterKey] = [recorder(), vi.fn()];
  vi.stubGlobal('crypto', undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  expect(await outcome(rig.open({ ledger, masterKey }))).toMatchObject({
    code: 'UNSUPPORTED',
    reason: 'no-random',
  });
  expect([rig.log, masterKey.mock.calls, ledger.begin.mock.calls]).toEqual([[], [], []]);
});

test.each([
  [8, true],
  [9, true],
  [9, false],
])(
  'error %i in mid-link (plain: %s) ends the link, and does not judge the key',
  async (code, plain) => {
    const { ledger, steps } = recorder();
    const { simulator, reader, card, handshakes } = await connected({}, { ledger });
    simulator.inject({ type: 'error', code, plain });
    const error = await outcome(card.transmit(CHALLENGE));
    expect(error).toMatchObject({ code: 'PROTOCOL', outcomeUnknown: true });
    expect(error.message).not.toContain('for good');
    await reader.connect();
    expect([handshakes(), steps.includes('refused')]).toEqual([2, false]);
  },
);

test('a reader that says it is locked before any proof is not asked again', async () => {
  const rig = await connected();
  await dropLink(rig);
  rig.simulator.inject({ type: 'error', code: 9 });
  expect((await outcome(rig.reader.presence())).code).toBe('READER_LOCKED');
  expect([(await outcome(rig.reader.presence())).code, rig.count('connect')]).toEqual([
    'AUTH_FAILED',
    2,
  ]);
});

test('a rewrite that the reader refuses leaves the key in use', async () => {
  const rig = await connected();
  expect(toHex(await rig.reader.escape(`0720${'00'.repeat(32)}`, { consent: true }))).toBe(
    '870101',
  );
  await dropLink(rig);
  expect(await rig.reader.presence()).toBe('powered');
});

test.each([
  [0, 'maybe-unpaired'],
  [1, undefined],
])('silence after handshake message %i gives the reason %s', async (skip, reason) => {
  useFakeTimers();
  const rig = bluetoothRig();
  rig.simulator.inject({ type: 'lose-command', skip });
  const opening = outcome(rig.open());
  await vi.advanceTimersByTimeAsync(31_000);
  const error = await opening;
  expect([error.code, error.reason, /pair/.test(error.remedy)]).toEqual(['TIMEOUT', reason, !skip]);
});

test('a ledger that wipes the key it is shown does no harm', async () => {
  const { ledger } = recorder();
  const begin = (_id, key) => key.fill(0) && ledger.begin();
  expect((await outcome(connected({}, { ledger: { begin } }))).code).toBe('none');
});
