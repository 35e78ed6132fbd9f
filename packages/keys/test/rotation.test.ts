import { setImmediate as nextTurn } from 'node:timers/promises';
import { toHex } from '@acr3901/codec';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { asyncStorage, KEY, WRONG } from '@acr3901-internal/testing/storage';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  generateKey,
  keyBackup,
  memoryLedger,
  recoverKey,
  rotateKey,
  rotateKeyOverUsb,
} from '../src/index.js';

const NEW = '0F1E2D3C4B5A69788796A5B4C3D2E1F0';
// Commands in order: two of the handshake, the challenge, the rewrite, two of the next handshake.
const [CHALLENGE, REWRITE, PROOF] = [2, 3, 5];

function bench(...faults) {
  const simulator = new SimulatedReader({ masterKey: KEY });
  for (const fault of faults) simulator.inject(fault);
  const [storage, ledger] = [asyncStorage(), memoryLedger()];
  const backup = keyBackup(storage, 'backup');
  const options = { oldKey: KEY, newKey: NEW, ledger, backup, consent: true };
  return {
    simulator,
    storage,
    options,
    rotate: (change?, endpoint = simulator) =>
      rotateKey(endpoint, { ...options, ...change }).catch((error) => error),
    held: () => simulator.save().reader.masterKey,
    saved: () => storage.items.get('backup'),
    verdicts: () => Promise.all([KEY, NEW].map((key) => ledger.verdict(simulator.id, key))),
  };
}

test('a rotation proves the new key, bars the old one, and keeps both', async () => {
  const { rotate, held, saved, verdicts } = bench();
  expect(await rotate()).toBeUndefined();
  expect([held(), ...(await verdicts())]).toEqual([NEW, 'replaced', 'worked']);
  const [oldKey, newKey, chained] = ['old', 'new', 'chained'].map((which) =>
    toHex(recoverKey(saved(), which)),
  );
  expect([oldKey, newKey]).toEqual([KEY, NEW]);
  expect(BigInt(`0x${chained}`) ^ BigInt(`0x${JSON.parse(saved()).c1}`)).toBe(BigInt(`0x${NEW}`));
});

test('a key that once failed may become the new one', async () => {
  const { rotate, simulator, options } = bench();
  await options.ledger.record(simulator.id, NEW, 'failed');
  expect(await rotate()).toBeUndefined();
});

test.each([
  ['drop-link-after', CHALLENGE, 'rewrite-unsent', false, KEY],
  ['drop-link-before', REWRITE, 'rewrite-unanswered', true, KEY],
  ['drop-link-after', REWRITE, 'rewrite-unanswered', true, NEW],
  ['drop-link-after', PROOF, 'new-key-unproven', false, NEW],
])('%s at command %i is %s, and the right key opens', async (type, skip, reason, unknown, key) => {
  const { rotate, held, saved, simulator, options } = bench({ type, skip });
  const error = await rotate();
  expect(error).toMatchObject({ code: 'DISCONNECTED', reason, outcomeUnknown: unknown });
  expect(error.message).not.toMatch(/0011|0F1E/);
  expect([held(), saved() !== undefined]).toEqual([key, skip !== CHALLENGE]);
  await (await openBluetooth(simulator, { masterKey: key, ledger: options.ledger })).close();
});

test('if the new key is refused, the old one is not written off', async () => {
  const { rotate, verdicts } = bench({ type: 'error', code: 8, plain: true, skip: PROOF });
  expect(await rotate()).toMatchObject({ reason: 'new-key-refused', outcomeUnknown: true });
  expect(await verdicts()).toEqual(['unanswered', 'failed']);
});

test('the new key is not tried on another reader that answers next', async () => {
  const { rotate, simulator } = bench();
  const stranger = new SimulatedReader({ serial: '000002' });
  const readers = [simulator, stranger];
  const error = await rotate({}, { connect: () => readers.shift().connect() });
  expect([error.reason, stranger.failedAttempts]).toEqual(['new-key-unproven', 0]);
});

test('a wrong old key is tried once, and leaves no backup', async () => {
  const { rotate, saved, simulator } = bench();
  expect(await rotate({ oldKey: WRONG })).toMatchObject({ code: 'AUTH_FAILED' });
  expect(await rotate({ oldKey: WRONG })).toMatchObject({ reason: 'key-barred' });
  expect([simulator.failedAttempts, saved()]).toEqual([1, undefined]);
});

test.each([
  ['CONSENT_REQUIRED', { consent: undefined }],
  ['INVALID_ARGUMENT', { newKey: KEY }],
  ['INVALID_ARGUMENT', { newKey: 'AA' }],
  ['INVALID_ARGUMENT', { backup: undefined }],
  ['INVALID_ARGUMENT', { ledger: { begin() {} } }],
  ['INVALID_ARGUMENT', { backup: keyBackup(asyncStorage(new Map([['a', 'taken']])), 'a') }],
  ['UNAVAILABLE', { backup: keyBackup({ ...asyncStorage(), setItem() {} }, 'a') }],
])('nothing is sent in case %#: %s', async (code, change) => {
  const { rotate, simulator } = bench();
  const connect = vi.spyOn(simulator, 'connect');
  expect(await rotate(change)).toMatchObject({ code });
  expect(connect).not.toHaveBeenCalled();
});

test('no rewrite is sent if the backup cannot take C1', async () => {
  const { rotate, held, options, verdicts } = bench();
  const backup = { ...options.backup, update: () => Promise.reject(new Error('full')) };
  expect(await rotate({ backup })).toMatchObject({ reason: 'rewrite-unsent' });
  expect([held(), ...(await verdicts())]).toEqual([KEY, 'worked', undefined]);
});

/** Stops a rotation while its backup is being written, and lets that write finish afterwards. */
async function stopInBackup(rotate, { backup }) {
  const stop = new AbortController();
  let finish = () => {};
  const update = () =>
    new Promise((resolve) => {
      finish = resolve;
      stop.abort();
    });
  const error = await rotate({ backup: { ...backup, update }, signal: stop.signal });
  expect(error).toMatchObject({ code: 'ABORTED', reason: 'rewrite-unsent' });
  finish();
  await nextTurn();
}

test('a backup that ends after the rotation has stopped casts no doubt on the key', async () => {
  const { rotate, held, options, verdicts } = bench();
  await stopInBackup(rotate, options);
  expect([held(), ...(await verdicts())]).toEqual([KEY, 'worked', undefined]);
});

describe('over USB', () => {
  async function plugIn() {
    const rig = bench();
    const reader = await openUsb(rig.simulator.usb());
    onTestFinished(() => reader.close());
    let backups = 0;
    const rotate = (change?) => {
      const backup = keyBackup(rig.storage, `backup-${backups++}`);
      return rotateKeyOverUsb(reader, { ...rig.options, backup, ...change }).catch(
        (error) => error,
      );
    };
    return { ...rig, rotate };
  }

  test('rotations that stop in their backup do not bar the key', async () => {
    const { rotate, held, options } = await plugIn();
    for (let i = 0; i < 2; i++) await stopInBackup(rotate, options);
    expect([await rotate(), held()]).toEqual([undefined, NEW]);
  });

  test('a refused or replaced key is not sent again', async () => {
    const { rotate, held } = await plugIn();
    expect(await rotate({ oldKey: WRONG })).toMatchObject({ reason: 'rewrite-refused' });
    expect(await rotate({ oldKey: WRONG })).toMatchObject({ reason: 'key-barred' });
    expect([await rotate(), held()]).toEqual([undefined, NEW]);
    expect((await rotate()).message).toContain('was replaced');
    expect([await rotate({ oldKey: NEW, newKey: KEY }), held()]).toEqual([undefined, KEY]);
    expect(await rotate()).toBeUndefined();
  });
});

test.each([
  [`{"oldKey": "${KEY}`, 'old', /not valid JSON/],
  ['null', 'old', /not the backup/],
  ['{"format":"acr3901-key-backup","version":2}', 'old', /later release/],
  ['{"format":"acr3901-key-backup","version":1,"oldKey":"00"}', 'old', /oldKey is not 32/],
  ['\ufeff{"format":"acr3901-key-backup","version":1}\r\n', 'chained', /no rewrite was sent/],
  ['{"format":"acr3901-key-backup","version":1}', 'newest', /'new', 'old' or 'chained'/],
])('recovery from %j is refused', (text, which, message) => {
  expect(() => recoverKey(text, which)).toThrow(message);
});

test('generated keys have 16 bytes, and differ', () => {
  expect(generateKey()).toHaveLength(16);
  expect(generateKey()).not.toEqual(generateKey());
});
