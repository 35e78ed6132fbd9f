import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';
import { bench, device, NOBLES } from '@acr3901-internal/testing/noble/bench';
import { describe, expect, test } from 'vitest';

const ATT = { services: 0x10, byType: 0x08, read: 0x0a, write: 0x12, command: 0x52 };
const lost = { code: 'DISCONNECTED' };

/** Does `act` in place of the first request with this opcode. */
function once(target, opcode: number, act) {
  target.intercept = (pdu, connection) => {
    if (pdu[0] !== opcode) return false;
    target.intercept = undefined;
    act(connection, pdu);
    return true;
  };
}

describe.each(NOBLES)('a link through %s', (name) => {
  function setUp(extras = {}) {
    const reader = device('000001', extras);
    const rig = bench(name, [reader]);
    return {
      ...rig,
      reader,
      endpoint: bluetoothEndpoint({ noble: rig.noble, id: reader.address }),
    };
  }

  async function connected(extras = {}) {
    const rig = setUp(extras);
    return { ...rig, link: await rig.run(rig.endpoint.connect()) };
  }

  /** The proof that a failure left nothing behind. */
  async function expectRecovery({ run, endpoint, controller }) {
    const link = await run(endpoint.connect());
    expect(Buffer.from(await run(link.read('manufacturer'))).toString()).toBe('ACS');
    expect(controller.connections.size).toBe(1);
  }

  test('carries the handshake and a 261-byte APDU, and again after a drop', async () => {
    const simulator = new SimulatedReader({
      card: (apdu) => Uint8Array.of(...apdu.subarray(5, -1), 0x90, 0x00),
    });
    const { run, pass, endpoint, controller } = setUp({ endpoint: simulator });
    const data = Uint8Array.from({ length: 255 }, (_, i) => i);
    const reader = await run(openBluetooth(endpoint));
    for (const _ of [1, 2]) {
      const card = await run(reader.connect());
      const answer = await run(card.exchange(Uint8Array.of(0x80, 1, 0, 0, 255, ...data, 0)));
      expect(answer).toEqual(Uint8Array.of(...data, 0x90, 0x00));
      simulator.dropLink();
      await pass(0);
    }
    expect(controller.attempts).toHaveLength(2);
  });

  test('asks for a short interval and a supervision time-out of seconds', async () => {
    const { controller } = await connected();
    expect(controller.attempts).toMatchObject([{ longestInterval: 15, supervisionTimeout: 4000 }]);
  });

  test('sends overlapping writes in order, as they were when given', async () => {
    const { link, run, reader } = await connected();
    const seen: number[] = [];
    reader.intercept = (pdu) => pdu[0] === ATT.command && seen.push(pdu[3]);
    const packet = new Uint8Array(20);
    const numbers = Array.from({ length: 30 }, (_, i) => i);
    await run(Promise.all(numbers.map((i) => link.write(packet.fill(i)))));
    expect(seen).toEqual(numbers);
    await expect(link.write(new Uint8Array(21))).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
    });
  });

  test('keeps reads and notifications apart, and gives plain bytes', async () => {
    const { link, run, pass, reader } = await connected();
    const heard: Uint8Array[] = [];
    await run(link.subscribe('battery', (value) => heard.push(value)));
    once(reader, ATT.read, ({ send }, pdu) => {
      send([0x1b, pdu[1], pdu[2], 0x11]);
      send([0x0b, 0x22]);
    });
    expect(await run(link.read('battery'))).toStrictEqual(Uint8Array.of(0x22));
    reader.endpoint.setBattery(0x33);
    await pass(0);
    expect(heard).toStrictEqual([Uint8Array.of(0x11), Uint8Array.of(0x33)]);
  });

  test('a drop ends the pending, queued and later calls at once', async () => {
    const rig = await connected();
    const { link, run, reader } = rig;
    once(reader, ATT.read, ({ drop }) => drop());
    const calls = [link.read('serial'), link.write(Uint8Array.of(1))];
    expect(await run(Promise.allSettled(calls), 0)).toMatchObject([
      { reason: lost },
      { reason: lost },
    ]);
    expect(await link.closed).toMatchObject(lost);
    await expect(run(link.write(Uint8Array.of(1)), 0)).rejects.toMatchObject(lost);
    await run(link.close(), 0);
    await expectRecovery(rig);
  });

  test('close disconnects, has no cause, and may be repeated', async () => {
    const { link, run, controller } = await connected();
    await run(Promise.all([link.close(), link.close()]), 0);
    await run(link.close(), 0);
    expect(controller.connections.size).toBe(0);
    expect(await link.closed).toBeUndefined();
    await expect(link.read('model')).rejects.toMatchObject(lost);
  });

  test('close settles although the adapter does not answer', async () => {
    const { link, run, controller } = await connected();
    controller.receive = () => {};
    await expect(run(link.close(), 6000)).resolves.toBeUndefined();
  });

  test('a write answered by an ATT error ends the link', async () => {
    const rig = await connected();
    const { link, run, reader } = rig;
    once(reader, ATT.write, ({ send }, pdu) => send([0x01, ATT.write, pdu[1], pdu[2], 0x03]));
    const error = await run(link.subscribe('response', () => {})).catch((thrown) => thrown);
    expect(['TIMEOUT', 'DISCONNECTED']).toContain(error.code);
    expect(await link.closed).toBe(error);
    await expectRecovery(rig);
  });

  test('the link ends when the adapter goes off', async () => {
    const rig = await connected();
    rig.controller.switchOff();
    expect(await rig.run(rig.link.closed, 1500)).toMatchObject(lost);
    await rig.run(rig.link.close(), 0);
    rig.controller.state = 'on';
    await expectRecovery(rig);
  });

  test.each(['services', 'byType'])('tries again after a drop in discovery (%s)', async (step) => {
    const rig = setUp();
    once(rig.reader, ATT[step], ({ drop }) => drop());
    await expectRecovery(rig);
    expect(rig.controller.attempts).toHaveLength(2);
  });

  test('recovers from a discovery that is never answered', async () => {
    const rig = setUp();
    once(rig.reader, ATT.services, () => {});
    await expect(rig.run(rig.endpoint.connect({ timeout: 2000 }), 2100)).rejects.toMatchObject({
      code: 'TIMEOUT',
    });
    await expectRecovery(rig);
  });

  test.each([
    ['never', 'TIMEOUT'],
    ['on cancel', 'TIMEOUT'],
    ['fails', 'DISCONNECTED'],
  ])('a connection that succeeds "%s" gives %s, and a retry works', async (connects, code) => {
    const rig = setUp({ connects });
    const { run, endpoint, reader } = rig;
    // The retry starts before the adapter has answered the cancel.
    const retried = endpoint.connect({ timeout: 2000 }).catch(async (error) => {
      reader.connects = undefined;
      await (await endpoint.connect()).close();
      return error;
    });
    expect(await run(retried, 2500)).toMatchObject({ code });
    await expectRecovery(rig);
  });

  test('an abort cancels a pending connection', async () => {
    const { run, pass, endpoint, controller } = setUp({ connects: 'never' });
    const abort = new AbortController();
    const connecting = endpoint.connect({ signal: abort.signal });
    await pass(500);
    expect(controller.pending).toBeDefined();
    abort.abort();
    await expect(run(connecting, 0)).rejects.toMatchObject({ code: 'ABORTED' });
    expect(controller.pending).toBeUndefined();
  });

  test('lets go of a device without the command service', async () => {
    const { run, endpoint, controller } = setUp({ without: ['command'] });
    await expect(run(endpoint.connect())).rejects.toMatchObject({ code: 'UNSUPPORTED' });
    expect(controller.connections.size).toBe(0);
  });

  test('works without the battery service', async () => {
    const { run, link } = await connected({ without: ['battery'] });
    await expect(run(link.read('battery'))).rejects.toMatchObject({ code: 'UNSUPPORTED' });
    expect(await run(link.read('firmware'))).not.toHaveLength(0);
  });
});
