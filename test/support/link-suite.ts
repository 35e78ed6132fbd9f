// What every `GattLink` promises, whatever carries it.
import { decodeUtf8, fromHex, toHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { Acr3901Error, type Endpoint, type GattLink } from '@acr3901/types';
import { expect, onTestFinished, test } from 'vitest';
import { echo, pattern, watchedCard } from './cards.js';

/** The first frame of the handshake, whose answer is one packet of type 20. */
const HELLO = '70010071';
const ECHO = echo(pattern(255));

/** A simulated reader that shows what reaches it, and can be slow to take a connection. */
class WatchedReader extends SimulatedReader {
  packets: string[] = [];
  onPacket = () => {};
  /** Resolves when the latest link has ended. */
  free: Promise<unknown> = Promise.resolve();
  #hold?: () => Promise<void>;

  /** Keeps the next connection waiting. */
  holdNext() {
    const [reached, released] = [deferred(), deferred()];
    this.#hold = () => {
      reached.resolve();
      return released.promise;
    };
    return { reached: reached.promise, release: released.resolve };
  }

  override async connect(options?) {
    const hold = this.#hold;
    this.#hold = undefined;
    await hold?.();
    const link = await super.connect(options);
    this.free = link.closed;
    const write = async (packet: Uint8Array) => {
      const hex = toHex(packet);
      await link.write(packet);
      this.packets.push(hex);
      this.onPacket();
    };
    return { ...link, write };
  }
}

function deferred() {
  let resolve = () => {};
  const promise = new Promise<void>((done) => {
    resolve = done;
  });
  return { promise, resolve };
}

const sleep = (time: number) => new Promise((resolve) => setTimeout(resolve, time));

async function until(condition: () => unknown) {
  for (let round = 0; !condition(); round++) {
    if (round > 6000) throw new Error(`Never came true: ${condition}`);
    await sleep(5);
  }
}

async function failure(call: Promise<unknown>) {
  const error = await call.then(
    () => 'no error',
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(Acr3901Error);
  return error.code;
}

export interface Route {
  open(simulator: SimulatedReader): Promise<Endpoint<GattLink>>;
  /** A count of what the route holds, such as listeners. It must not grow with reconnections. */
  held?(): number;
  /** The simulator has no radio, so its connect is over before anything could abort it. */
  connectsAtOnce?: boolean;
}

export function linkContract(route: Route) {
  async function start() {
    const card = watchedCard();
    const simulator = new WatchedReader({ card, serial: '001234' });
    const endpoint = await route.open(simulator);
    onTestFinished(() => simulator.dropLink());
    return { card, simulator, endpoint };
  }

  async function linked() {
    const rig = await start();
    return { ...rig, link: await rig.endpoint.connect() };
  }

  async function listen(link: GattLink, to: Parameters<GattLink['subscribe']>[0]) {
    const values: Uint8Array[] = [];
    await link.subscribe(to, (value) => values.push(value));
    return values;
  }

  async function echoes(reader) {
    const card = await reader.connect();
    expect(await card.transmit(ECHO)).toEqual({ data: pattern(255), sw: 0x9000 });
    return card;
  }

  test('names the reader, and answers overlapping reads with plain bytes', async () => {
    const { link } = await linked();
    expect(link).toMatchObject({ id: expect.stringMatching(/./), name: 'ACR3901U-S1-001234' });
    const sources = ['battery', 'firmware', 'serial', 'model', 'manufacturer'] as const;
    const [battery, ...texts] = await Promise.all(sources.map((from) => link.read(from)));
    expect(battery).toStrictEqual(Uint8Array.of(0xfe));
    expect(texts.map((text) => decodeUtf8(text))).toEqual([
      'V1.23',
      'SIM-001234',
      'acr3901u-s1-001234',
      'ACS',
    ]);
  });

  test('hears the answer to a write that follows the subscription at once', async () => {
    const { link } = await linked();
    const answers = await listen(link, 'response');
    await link.write(fromHex(HELLO));
    await until(() => answers.length > 0);
    expect(answers.map((answer) => [answer.constructor, answer[0], answer.length])).toEqual([
      [Uint8Array, 0x20, 20],
    ]);
  });

  test('delivers a burst of overlapping writes whole and in order, from one reused buffer', async () => {
    const { link, simulator } = await linked();
    const buffer = new Uint8Array(30);
    const sent: string[] = [];
    const writes = Array.from({ length: 28 }, (_, index) => {
      const packet = buffer.fill(index * 9).subarray(5, 25 - (index % 20));
      sent.push(toHex(packet));
      return link.write(packet);
    });
    await Promise.all(writes);
    await until(() => simulator.packets.length >= sent.length);
    expect(simulator.packets).toEqual(sent);
  });

  test('refuses a packet of 21 bytes, sends none of it, and stays up', async () => {
    const { link, simulator } = await linked();
    expect(await failure(link.write(new Uint8Array(21)))).toBe('INVALID_ARGUMENT');
    await link.write(fromHex(HELLO));
    await until(() => simulator.packets.length > 0);
    expect(simulator.packets).toEqual([HELLO]);
  });

  test('keeps notifications apart and in order, repeats included, and a read is none', async () => {
    const { link, simulator, card } = await linked();
    const [status, battery] = await Promise.all([listen(link, 'status'), listen(link, 'battery')]);
    expect(toHex(await link.read('battery'))).toBe('FE');
    simulator.remove();
    for (const level of [0x10, 0x10, 0xff]) simulator.setBattery(level);
    simulator.insert(card);
    await until(() => status.length >= 2 && battery.at(-1)?.[0] === 0xff);
    expect(status.map((value) => toHex(value))).toEqual(['5002', '5003']);
    expect(battery.map((value) => toHex(value))).toEqual(['10', '10', 'FF']);
  });

  test('closes with no cause, frees the reader, and refuses every later call', async () => {
    const { link, simulator } = await linked();
    await Promise.all([link.close(), link.close()]);
    expect(await link.closed).toBeUndefined();
    await simulator.free;
    const calls = [link.write(fromHex(HELLO)), link.read('firmware'), listen(link, 'status')];
    expect(await Promise.all(calls.map(failure))).toEqual(Array(3).fill('DISCONNECTED'));
    expect(simulator.packets).toEqual([]);
  });

  test('reports a drop with a cause, and fails the calls that wait', async () => {
    const { link, simulator } = await linked();
    const reads = Promise.allSettled(Array.from({ length: 5 }, () => link.read('serial')));
    simulator.dropLink();
    expect(await link.closed).toBeInstanceOf(Error);
    expect((await reads).map(({ reason }) => reason instanceof Acr3901Error)).toEqual(
      Array(5).fill(true),
    );
    expect((await reads).at(-1).reason.code).toBe('DISCONNECTED');
    expect(await failure(link.write(fromHex(HELLO)))).toBe('DISCONNECTED');
    await link.close();
  });

  test('refuses a second link to the reader, and keeps the first', async () => {
    const { link, endpoint } = await linked();
    // A reader that is connected does not advertise, so a stack that scans first cannot find it.
    expect(await failure(endpoint.connect({ timeout: 2000 }))).toMatch(/^(UNAVAILABLE|NOT_FOUND)$/);
    expect(decodeUtf8(await link.read('firmware'))).toBe('V1.23');
  });

  test('gives the next link the same id, none of the old listeners and none of its events', async () => {
    const { link, endpoint, simulator } = await linked();
    const old = await listen(link, 'status');
    void link.close();
    await link.closed;
    const next = await endpoint.connect();
    expect([next.id, next.name]).toEqual([link.id, link.name]);
    const status = await listen(next, 'status');
    await link.close();
    await sleep(400);
    simulator.remove();
    await until(() => status.length > 0);
    expect([status.length, old.length]).toEqual([1, 0]);
  });

  test.each([
    ['while its command is on the way', 0],
    ['while the card works on it', 1],
  ])('survives a drop in mid-APDU, %s, and never resends it', async (_, runs) => {
    const { endpoint, simulator, card: inserted } = await start();
    const reader = await openBluetooth(endpoint, { ledger: simulator.ledger });
    const card = await reader.connect();
    const sent = simulator.packets.length;
    const held = runs > 0 ? inserted.holdNext() : undefined;
    if (held) held.reached.then(() => simulator.dropLink());
    else simulator.onPacket = () => simulator.packets.length === sent + 5 && simulator.dropLink();
    const error = await card.transmit(ECHO).catch((thrown) => thrown);
    held?.release();
    expect(error).toMatchObject({ code: 'DISCONNECTED', ...(held && { outcomeUnknown: true }) });
    await echoes(reader);
    expect(inserted.seen.filter((command) => command === toHex(ECHO))).toHaveLength(runs + 1);
    expect(simulator.failedAttempts).toBe(0);
    await reader.close();
  });

  test('starts nothing if the signal has fired', async () => {
    const { endpoint, simulator } = await start();
    const { free } = simulator;
    expect(await failure(endpoint.connect({ signal: AbortSignal.abort() }))).toBe('ABORTED');
    await sleep(100);
    expect(simulator.free).toBe(free);
  });

  if (!route.connectsAtOnce) {
    test('rejects an aborted connect at once, and lets go of the reader that answers late', async () => {
      const { endpoint, simulator } = await start();
      const held = simulator.holdNext();
      const controller = new AbortController();
      const connecting = failure(endpoint.connect({ signal: controller.signal }));
      await held.reached;
      controller.abort();
      expect(await connecting).toBe('ABORTED');
      held.release();
      await sleep(100);
      await simulator.free;
      const reader = await openBluetooth(endpoint, { ledger: simulator.ledger });
      await echoes(reader);
      await reader.close();
    });
  }

  test('reconnects 100 times, authenticating each time, and holds no more for it', async () => {
    const { endpoint, simulator } = await start();
    const reader = await openBluetooth(endpoint, { ledger: simulator.ledger });
    let [reconnections, held] = [0, 0];
    let onLoss = () => {};
    reader.on('reconnected', () => reconnections++);
    reader.on('disconnected', () => onLoss());
    for (let round = 0; round < 100; round++) {
      const lost = deferred();
      onLoss = lost.resolve;
      simulator.dropLink();
      await lost.promise;
      const card = await reader.connect();
      expect((await card.transmit(echo(Uint8Array.of(round)))).data).toEqual(Uint8Array.of(round));
      if (round === 0) held = route.held?.();
    }
    expect([reconnections, route.held?.(), simulator.failedAttempts]).toEqual([100, held, 0]);
    await reader.close();
    await simulator.free;
  }, 180_000);
}
