import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { fromHex, toHex } from '@acr3901/codec';
import { openReader, type Reader } from '@acr3901/reader';
import { listPcscReaders, pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith, lacking, root } from '@acr3901-internal/testing/needs';
import { connectBare, pcsc } from '@acr3901-internal/testing/pcsc/other-program';
import {
  Pcscd,
  pcscdLacks,
  until,
  VPCD_DRIVER,
  VPCD_READER,
  vpcdConfig,
} from '@acr3901-internal/testing/pcsc/pcscd';
import { serveCard } from '@acr3901-internal/testing/pcsc/vpcd-card';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { loadQuickAck } from '../../../packages/pcsc-bridge/src/quick-ack.js';

const FROM_SOURCES = ['--import', 'tsx', '--conditions', '@acr3901/source'];
const ATR = '3B80800101';
const ECHO = fromHex('00 EE 00 00');
const STALL = fromHex('00 5A 00 00');

describeWith('pcscEndpoint on a real pcscd', [...pcscdLacks(), ...lacking(VPCD_DRIVER)], () => {
  let rig: Pcscd;
  let reader: Reader | undefined;
  let seen: string[];
  let finishStall: () => void;
  let takeOut = () => {};

  const inReader = async () => (await listPcscReaders())[0].card;

  async function insert(atr = ATR) {
    seen = [];
    const socket = await rig.dial();
    const card = {
      atr: fromHex(atr),
      reset: () => seen.push('power'),
      async exchange(command: Uint8Array) {
        seen.push(toHex(command.subarray(0, 4)));
        if (command[1] === STALL[1]) {
          await new Promise<void>((resolve) => {
            finishStall = resolve;
          });
        }
        return Uint8Array.of(...command, 0x90, 0x00);
      },
    };
    takeOut = serveCard(socket, card, await loadQuickAck());
    await until('the card', inReader);
    return socket;
  }

  async function open(options = {}) {
    reader = await openReader(pcscEndpoint({ name: VPCD_READER, ...options }));
    return reader;
  }

  /** A new pcscd with a card in it, and our handle on that card. */
  async function start(options = {}) {
    await rig.start([vpcdConfig()]);
    const socket = await insert();
    const reader = await open(options);
    const card = await reader.connect();
    seen.length = 0;
    return { reader, card, socket };
  }

  beforeAll(async () => {
    rig = await Pcscd.create();
  });
  afterEach(async () => {
    await reader?.close();
    takeOut();
  });
  afterAll(() => rig.close());

  test('tells no service from no reader', async () => {
    await rig.stop();
    await expect(listPcscReaders()).rejects.toMatchObject({
      code: 'UNAVAILABLE',
      message: expect.stringContaining('pcscd'),
    });
    await rig.start([]);
    expect(await listPcscReaders()).toEqual([]);
  });

  test('lists readers, and opens none that was not asked for', async () => {
    await rig.start([vpcdConfig()]);
    await insert();
    expect(await listPcscReaders()).toEqual([
      { name: VPCD_READER, card: true },
      { name: 'Virtual PCD 00 01', card: false },
    ]);
    await expect(pcscEndpoint().connect()).rejects.toMatchObject({
      code: 'NOT_FOUND',
      message: expect.stringContaining(VPCD_READER),
    });
    await expect(open({ name: 'virtual' })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    await expect(listPcscReaders({ signal: AbortSignal.abort() })).rejects.toMatchObject({
      code: 'ABORTED',
    });
  });

  test('carries long APDUs, and gives each answer its own bytes', async () => {
    const { reader, card } = await start();
    expect([toHex(card.atr), card.protocol]).toEqual([ATR, 1]);
    const long = Uint8Array.of(0, 0xee, 0, 0, 0, 0x75, 0x30, ...new Uint8Array(30_000).fill(7));
    const first = await card.exchange(long);
    await card.exchange(ECHO);
    expect(toHex(first)).toBe(`${toHex(long)}9000`);
    await card.disconnect();
    await expect(reader.connect({ voltage: 3 })).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  });

  test('keeps another program out of a transaction', async () => {
    const { card } = await start();
    const other = await connectBare(VPCD_READER);
    let intruder: Promise<unknown> | undefined;
    await card.transaction(async (channel) => {
      await channel.exchange(ECHO);
      intruder = other.transmit(undefined, fromHex('00 11 00 00'));
      await sleep(300);
      await channel.exchange(ECHO);
    });
    await intruder;
    expect(seen).toEqual(['00EE0000', '00EE0000', '00110000']);
  });

  test('exclusive keeps other programs out, and is refused while they hold the card', async () => {
    const { reader, card } = await start({ exclusive: true });
    await expect(connectBare(VPCD_READER)).rejects.toMatchObject({ code: 'SharingViolation' });
    await card.disconnect();
    await connectBare(VPCD_READER);
    await expect(reader.connect()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  });

  test('waits for a system that holds each new card for a moment', async () => {
    await rig.start([vpcdConfig()]);
    const reader = await open({ exclusive: true });
    await insert();
    const probe = await connectBare(VPCD_READER);
    const released = sleep(300).then(() => probe.disconnect(pcsc.CardDisposition.LEAVE));
    const [card] = await Promise.all([reader.waitForCard(), released]);
    expect(toHex(card.atr)).toBe(ATR);
  });

  const reset = async () => (await connectBare(VPCD_READER)).disconnect(pcsc.CardDisposition.RESET);
  const echoes = () => seen.filter((entry) => entry === '00EE0000').length;

  test("another program's reset ends a Card that has been used, with nothing sent", async () => {
    const { reader, card } = await start();
    await card.exchange(ECHO);
    await reset();
    await expect(card.exchange(ECHO)).rejects.toMatchObject({
      code: 'CARD_REMOVED',
      outcomeUnknown: false,
    });
    // More rounds than one pcsc-mini client has handles.
    for (let round = 0; round < 5; round++) {
      const next = await reader.connect();
      await next.transmit(ECHO);
      await reset();
      await expect(next.transmit(ECHO)).rejects.toMatchObject({ code: 'CARD_REMOVED' });
    }
    await (await reader.connect()).exchange(ECHO);
    await reset();
    expect(await reader.presence()).toBe('present');
    expect(echoes()).toBe(7);
  });

  test.each(['exchange', 'transmit'])('a reset before the first %s costs nothing', async (send) => {
    const { card } = await start();
    await reset();
    await card[send](ECHO);
    expect(echoes()).toBe(1);
  });

  test('an unused Card outlives one reset, and not two', async () => {
    const { reader, card } = await start();
    await reset();
    expect(await reader.presence()).toBe('powered');
    await reset();
    await expect(card.exchange(ECHO)).rejects.toMatchObject({ code: 'CARD_REMOVED' });
    expect(echoes()).toBe(0);
  });

  test('outlasts a program that connects and disconnects as fast as it can', async () => {
    await rig.start([vpcdConfig()]);
    await insert();
    const reader = await open();
    const events: string[] = [];
    for (const name of ['cardRemoved', 'disconnected'] as const)
      reader.on(name, () => events.push(name));
    for (let round = 0; round < 300; round++) {
      await (await connectBare(VPCD_READER)).disconnect(pcsc.CardDisposition.LEAVE);
    }
    takeOut();
    await until('an event', () => events.length > 0);
    expect(events).toEqual(['cardRemoved']);
  });

  test('an empty success from the driver is a failure of unknown outcome', async () => {
    const { card, socket } = await start();
    const pending = card.exchange(STALL);
    await until('the APDU', () => seen.length > 0);
    socket.destroy();
    await expect(pending).rejects.toMatchObject({
      code: expect.stringMatching(/PROTOCOL|CARD_REMOVED/),
      outcomeUnknown: true,
    });
    await expect(card.exchange(ECHO)).rejects.toMatchObject({ code: 'CARD_REMOVED' });
  });

  test('after a time-out the card is powered down before the next one is handed out', async () => {
    const { reader, card } = await start();
    await expect(card.exchange(STALL, { timeout: 300 })).rejects.toMatchObject({
      code: 'TIMEOUT',
      outcomeUnknown: true,
    });
    await until('the APDU', () => seen.length > 0);
    const next = reader.connect();
    await sleep(500);
    finishStall();
    expect(toHex(await (await next).exchange(ECHO))).toBe('00EE00009000');
    expect(seen).toEqual(['005A0000', 'power', 'power', '00EE0000']);
  });

  test('recovers when the service stops and comes back', async () => {
    const { reader, card } = await start();
    const lost = new Promise((resolve) => reader.on('disconnected', resolve));
    const pending = card.exchange(STALL).catch((error) => error);
    await until('the APDU', () => seen.length > 0);
    await rig.stop();
    expect(await pending).toMatchObject({ code: 'DISCONNECTED', outcomeUnknown: true });
    await lost;
    await expect(reader.connect()).rejects.toMatchObject({ code: 'UNAVAILABLE' });

    await rig.start([vpcdConfig('Another')]);
    await expect(reader.connect()).rejects.toMatchObject({ code: 'NOT_FOUND' });

    await rig.start([vpcdConfig()]);
    await insert();
    await expect(card.exchange(ECHO)).rejects.toMatchObject({ code: 'CARD_REMOVED' });
    expect(toHex(await (await reader.connect()).exchange(ECHO))).toBe('00EE00009000');
  });

  /** Lists the readers from a packaged app, and tells how many copies of it started. */
  async function listFrom(kind: string, nodePath = '') {
    await rig.start([vpcdConfig()]);
    const folder = scratchFolder();
    const app = [process.execPath, ...FROM_SOURCES, join(import.meta.dirname, 'packaged-app.js')];
    const executable = join(folder, 'app');
    const line = [...app, kind, executable, nodePath].map((word) => `'${word}'`).join(' ');
    writeFileSync(executable, `#!/bin/sh\nexec ${line}\n`, { mode: 0o755 });
    const env = { ...process.env, TMPDIR: folder, TSX_DISABLE_CACHE: '1' };
    const { stdout } = await promisify(execFile)(executable, { cwd: root, env });
    expect(readdirSync(folder).filter((name) => name.startsWith('acr3901'))).toEqual([]);
    return { stdout, copies: readFileSync(`${executable}.starts`).length };
  }

  test.each([
    ['electron', ''],
    ['sea', ''],
    ['other', process.execPath],
  ])('a packaged app (%s) lists the readers, and starts once', async (kind, nodePath) => {
    expect(await listFrom(kind, nodePath)).toEqual({ stdout: `${VPCD_READER}\n`, copies: 1 });
  });

  test('one that cannot be told from Node is stopped at its first copy, with advice', async () => {
    expect(await listFrom('other')).toEqual({
      stdout: expect.stringMatching(/^UNAVAILABLE.*nodePath/),
      copies: 2,
    });
  });

  test('a program survives garbage collection, and ends by itself after close', async () => {
    await rig.start([vpcdConfig()]);
    await insert();
    const program = `
      import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
      const endpoint = pcscEndpoint({ name: '${VPCD_READER}' });
      for (let round = 0; round < 3; round++) {
        const slot = await endpoint.connect();
        await slot.powerOn({});
        const answer = slot.exchange(Uint8Array.of(0, 0xee, 0, round));
        setImmediate(gc);
        console.log((await answer).join());
        await slot.close();
        gc();
      }`;
    const args = [...FROM_SOURCES, '--expose-gc', '--input-type=module', '-e', program];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root });
    expect(stdout).toBe('0,238,0,0,144,0\n0,238,0,1,144,0\n0,238,0,2,144,0\n');
  });
});
