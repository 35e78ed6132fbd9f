import { join } from 'node:path';
import { fromHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { readJson, root } from '@acr3901-internal/testing/needs';
import { asyncStorage, KEY, syncStorage, WRONG } from '@acr3901-internal/testing/storage';
import { describe, expect, test, vi } from 'vitest';
import { keyLedger, memoryLedger } from '../src/index.js';
import { fileLedger } from '../src/node.js';

const BARRED = { code: 'AUTH_FAILED', reason: 'key-barred', option: 'force' };
const CUT_OFF = { type: 'drop-link-after', skip: 1 } as const;
const key = fromHex(KEY);
const simulate = () => new SimulatedReader({ masterKey: KEY });

/** Resolves to the error, or to nothing if the reader opened. */
const open = (simulator, masterKey, ledger) =>
  openBluetooth(simulator, { masterKey, ledger }).then(
    (reader) => reader.close(),
    (error) => error,
  );

// Each gives a maker of ledgers that share their records, as those of successive runs do.
const overStorage = (storage) => (options?) => keyLedger(storage, options);
const overWrappers = (storage) => (options?) => keyLedger({ ...storage }, options);
const overFolder = (folder) => (options?) => fileLedger({ folder, ...options });

describe.each([
  ['a sync storage', () => overStorage(syncStorage())],
  ['an async storage', () => overStorage(asyncStorage())],
  ['a new wrapper of one storage each time', () => overWrappers(asyncStorage())],
  ['files', () => overFolder(scratchFolder())],
])('over %s', (_, setUp) => {
  test('a wrong key is tried once, and bars neither another key nor another reader', async () => {
    const [ledger, simulator] = [setUp(), simulate()];
    expect(await open(simulator, WRONG, ledger())).toMatchObject({ readerCode: 8 });
    expect(await open(simulator, WRONG, ledger())).toMatchObject(BARRED);
    expect(simulator.failedAttempts).toBe(1);
    expect(await open(simulator, KEY, ledger())).toBeUndefined();
    expect(await ledger().verdict(simulator.id, KEY)).toBe('worked');
    const other = new SimulatedReader({ serial: '000002', masterKey: WRONG });
    expect(await open(other, WRONG, ledger())).toBeUndefined();
    expect(await ledger({ scope: 'other' }).verdict(simulator.id, WRONG)).toBeUndefined();
  });

  test('a proof that gets no answer is repeated once', async () => {
    const [ledger, simulator] = [setUp(), simulate()];
    for (const verdict of ['unanswered', 'unanswered-twice']) {
      simulator.inject(CUT_OFF);
      await open(simulator, WRONG, ledger());
      expect(await ledger().verdict(simulator.id, WRONG)).toBe(verdict);
    }
    expect(await open(simulator, WRONG, ledger())).toMatchObject(BARRED);
    expect(simulator.failedAttempts).toBe(2);
  });

  test('force is good for one attempt, and forget clears no count', async () => {
    const [ledger, simulator] = [setUp(), simulate()];
    await open(simulator, WRONG, ledger());
    await ledger().forget(simulator.id, WRONG);
    expect(await open(simulator, WRONG, ledger())).toMatchObject({ readerCode: 8 });
    await ledger().forget(simulator.id, WRONG);
    expect(await open(simulator, WRONG, ledger())).toMatchObject(BARRED);
    const forced = ledger({ force: true });
    expect(await open(simulator, WRONG, forced)).toMatchObject({ readerCode: 8 });
    expect(await open(simulator, KEY, forced)).toMatchObject(BARRED);
    expect(simulator.failedAttempts).toBe(3);
  });

  test('force is not used up by a link that drops before the proof', async () => {
    const [ledger, simulator] = [setUp(), simulate()];
    await ledger().record(simulator.id, KEY, 'failed');
    simulator.inject({ type: 'drop-link-before' });
    expect(await open(simulator, KEY, ledger({ force: true }))).toBeUndefined();
  });

  test('failures from before the reader gave its serial number still count', async () => {
    const [ledger, simulator] = [setUp(), simulate()];
    const read = () => Promise.reject(new Error('Busy'));
    const connect = async () => ({ ...(await simulator.connect()), name: undefined, read });
    for (const digit of '123') await open({ connect }, digit.repeat(32), ledger());
    for (const digit of '456') await open(simulator, digit.repeat(32), ledger());
    expect(simulator.failedAttempts).toBe(2);
  });

  test('of six wrong keys two are tried, and the proven key still opens the reader', async () => {
    const [ledger, simulator] = [setUp(), simulate()];
    await open(simulator, KEY, ledger());
    for (const digit of '123456') await open(simulator, digit.repeat(32), ledger());
    expect(simulator.failedAttempts).toBe(2);
    expect(await open(simulator, KEY, ledger())).toBeUndefined();
  });

  test('a proven key gets three handshakes in a row that do not succeed', async () => {
    const [ledger, simulator] = [setUp(), simulate()];
    await open(simulator, KEY, ledger());
    for (let i = 0; i < 3; i++) {
      simulator.inject(CUT_OFF);
      expect(await open(simulator, KEY, ledger())).toMatchObject({ code: 'DISCONNECTED' });
    }
    expect(await open(simulator, KEY, ledger())).toMatchObject(BARRED);
    expect(await open(simulator, KEY, ledger({ force: true }))).toBeUndefined();
    expect(await open(simulator, KEY, ledger())).toBeUndefined();
  });

  test('a new id at each start, with or without a name, earns no new attempt', async () => {
    const [ledger, simulator] = [setUp(), simulate()];
    for (let start = 0; start < 7; start++) {
      const identity = { id: `id-${start}`, name: start % 2 ? simulator.name : undefined };
      const connect = async () => ({ ...(await simulator.connect()), ...identity });
      await open({ connect }, WRONG, ledger());
    }
    expect(simulator.failedAttempts).toBe(1);
  });

  test("after one reader has worked, a neighbour's must be named once", async () => {
    const ledger = setUp();
    const [ours, theirs] = [simulate(), new SimulatedReader({ serial: '000002', masterKey: KEY })];
    const forgetReader = vi.fn();
    const found = (simulator, named) => ({
      connect: () => simulator.connect(),
      named,
      forgetReader,
    });
    expect(await open(found(ours, false), KEY, ledger())).toBeUndefined();
    expect(await open(found(theirs, false), WRONG, ledger({ force: true }))).toMatchObject({
      code: 'NOT_FOUND',
      reason: 'another-reader',
    });
    expect([theirs.failedAttempts, forgetReader.mock.calls.length]).toEqual([0, 1]);
    for (const endpoint of [found(theirs, true), found(theirs, false), found(ours, false)]) {
      expect(await open(endpoint, KEY, ledger())).toBeUndefined();
    }
  });

  test.each([
    [WRONG, { opened: 0, attempts: 1 }],
    [KEY, { opened: 10, attempts: 0 }],
  ])('ten attempts at once with %s take turns', async (masterKey, expected) => {
    const ledger = setUp();
    // They share an id, as the links of several programs to one reader do.
    const readers = Array.from({ length: 10 }, simulate);
    const errors = await Promise.all(readers.map((reader) => open(reader, masterKey, ledger())));
    expect({
      opened: errors.filter((error) => !error).length,
      attempts: readers.reduce((sum, { failedAttempts }) => sum + failedAttempts, 0),
    }).toEqual(expected);
  });

  test.each([undefined, 'worked', 'unanswered'])(
    'a proof that never left puts back the verdict %s, though its write is still under way',
    async (before) => {
      const ledger = setUp()();
      if (before) await ledger.record('reader', KEY, before);
      const attempt = await ledger.begin('reader', key);
      await Promise.all([attempt.beforeProof(), attempt.end('unsent')]);
      expect(await ledger.verdict('reader', KEY)).toBe(before);
    },
  );

  test('one who stops waiting neither jumps the queue nor blocks it', async () => {
    const ledger = setUp()();
    const first = await ledger.begin('reader', key);
    const stop = new AbortController();
    const aborted = ledger.begin('reader', key, { signal: stop.signal });
    const late = ledger.begin('reader', key, { timeout: 20 });
    const patient = ledger.begin('reader', key).catch((error) => error);
    stop.abort();
    await expect(aborted).rejects.toMatchObject({ code: 'ABORTED' });
    await expect(late).rejects.toMatchObject({ code: 'TIMEOUT' });
    await (await ledger.begin('another reader', key)).end('unsent');
    await first.end('refused');
    expect(await patient).toMatchObject(BARRED);
  });
});

test("no name or value holds the key or the link's id", async () => {
  const [storage, simulator] = [syncStorage(), simulate()];
  await open(simulator, KEY, keyLedger(storage));
  expect(storage.items.size).toBe(3);
  expect([...storage.items].join()).not.toMatch(/00112233|simulated/);
});

test('the sample of version 1 opens', async () => {
  const items = new Map(Object.entries(readJson(join(root, 'test/fixtures/key-ledger-v1.json'))));
  const ledger = keyLedger(syncStorage(items));
  const verdicts = [KEY, WRONG, 'FF'.repeat(16)].map((each) =>
    ledger.verdict('c0ffee000001', each),
  );
  expect(await Promise.all(verdicts)).toEqual(['worked', 'failed', 'unanswered-twice']);
});

test("a stored verdict holds under the reader's later ids", async () => {
  const items = new Map(Object.entries(readJson(join(root, 'test/fixtures/key-ledger-v1.json'))));
  for (const id of ['c0ffee000001', 'a later id']) {
    const simulator = new SimulatedReader({ id, masterKey: KEY });
    expect(await open(simulator, WRONG, keyLedger(syncStorage(items)))).toMatchObject(BARRED);
    expect(await open(simulator, KEY, keyLedger(syncStorage(items)))).toBeUndefined();
  }
});

test("the sample of the reader's records, version 1, opens", async () => {
  const items = new Map(Object.entries(readJson(join(root, 'test/fixtures/key-readers-v1.json'))));
  const [ledger, simulator] = [keyLedger(syncStorage(items)), simulate()];
  expect(await ledger.verdict('c0ffee000001', WRONG)).toBe('failed');
  expect(await open(simulator, 'AB'.repeat(16), ledger)).toMatchObject(BARRED);
  expect(await open(simulator, KEY, ledger)).toBeUndefined();
});

test("a damaged count bars every key until a person's attempt succeeds", async () => {
  const [storage, simulator] = [syncStorage(), simulate()];
  await open(simulator, KEY, keyLedger(storage));
  storage.items.set(
    [...storage.items.keys()].find((name) => name.endsWith('.reader')),
    '{',
  );
  expect(await open(simulator, KEY, keyLedger(storage))).toMatchObject(BARRED);
  await open(simulator, KEY, keyLedger(storage, { force: true }));
  expect(await open(simulator, KEY, keyLedger(storage))).toBeUndefined();
});

test('with no ledger passed, a simulator has its own, and any other endpoint shares one', async () => {
  for (const wrap of [
    (same) => same,
    (same) => same,
    (each) => ({ connect: () => each.connect() }),
  ]) {
    const simulator = simulate();
    for (let i = 0; i < 7; i++) await open(wrap(simulator), WRONG);
    expect(simulator.failedAttempts).toBe(1);
  }
});

test('an endpoint that requires a ledger says what to pass, and does not connect', async () => {
  const connect = vi.fn();
  expect(await open({ connect, ledger: 'required' }, KEY)).toMatchObject({
    code: 'INVALID_ARGUMENT',
    option: 'ledger',
    remedy: expect.stringContaining('keyLedger(AsyncStorage)'),
  });
  expect(connect).not.toHaveBeenCalled();
});

test.each([
  '',
  '{',
  'null',
  '{"format":"acr3901-key-verdict","version":2,"verdict":"worked"}',
  '{"format":"acr3901-key-verdict","version":1,"verdict":"toString"}',
  '{"format":"acr3901-key-verdict","version":1,"verdict":["worked"]}',
  '{"version":1,"verdict":"worked"}',
])('the record %j bars the key', async (text) => {
  const getItem = (name) => (name.endsWith('.reader') ? null : text);
  const ledger = keyLedger({ ...syncStorage(), getItem });
  expect(await open(simulate(), KEY, ledger)).toMatchObject(BARRED);
});

test.each(['getItem', 'setItem'])('if %s fails, no proof is sent', async (method) => {
  const simulator = simulate();
  const ledger = keyLedger({
    ...syncStorage(),
    [method]: () => Promise.reject(new Error('Quota')),
  });
  for (let i = 0; i < 2; i++) {
    expect(await open(simulator, WRONG, ledger)).toMatchObject({
      code: 'UNAVAILABLE',
      reason: 'no-storage',
      message: expect.stringContaining('Quota.'),
    });
  }
  expect(simulator.failedAttempts).toBe(0);
});

test.each([
  ['drops what it is given', () => ({ setItem() {} })],
  [
    'parses what it gives back',
    (items) => ({ getItem: (name) => JSON.parse(items.get(name) ?? null) }),
  ],
])('over a storage that %s, no proof is sent and no key is barred', async (_, fault) => {
  const [storage, simulator] = [syncStorage(), simulate()];
  const ledger = keyLedger({ ...storage, ...fault(storage.items) });
  for (const masterKey of [WRONG, WRONG, KEY, KEY]) {
    expect(await open(simulator, masterKey, ledger)).toMatchObject({ reason: 'no-storage' });
  }
  expect([simulator.failedAttempts, storage.items.size]).toEqual([0, 0]);
});

test('ledgers in memory share no records, and do not wait for each other', async () => {
  const first = await memoryLedger().begin('reader', key);
  await expect(memoryLedger().begin('reader', key, { timeout: 1000 })).resolves.toBeDefined();
  await first.end('unsent');
});

test('what is no storage or no key is refused', async () => {
  for (const storage of [undefined, new Map()]) expect(() => keyLedger(storage)).toThrow(/getItem/);
  await expect(memoryLedger().verdict('reader', 'FF')).rejects.toThrow(/16 bytes/);
});
