import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { fromHex, toHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { Acr3901Error } from '@acr3901/types';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bridgeToPcsc } from '../src/index.js';

const PATIENT = { timeout: 20_000 };
const POWER_ON = '0001 01';
const VERIFY = '0009 0020008004 31323334';
const READ_SECRET = '0005 00B0830001';

/** A bridge to a server that stands in for vpcd. test/system/pcsc has the real one. */
async function start(card = isoCard(), prepare = async (_reader) => {}) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  const state = { simulator: new SimulatedReader({ card }) };
  const reader = await openBluetooth({
    connect: () => state.simulator.connect(),
    ledger: state.simulator.ledger,
    simulated: true,
  });
  await prepare(reader);
  const [events, stop] = [[], new AbortController()];
  const onEvent = (event) => events.push(event);
  const running = bridgeToPcsc(reader, { port, signal: stop.signal, onEvent }).catch(
    (error) => error,
  );
  onTestFinished(async () => {
    stop.abort();
    await running;
    await reader.close();
    server.close();
  });
  async function accept() {
    await expect.poll(() => sockets.length, PATIENT).toBeGreaterThan(0);
    const socket = sockets.shift();
    const ask = async (hex) => {
      socket.write(fromHex(hex));
      return toHex((await once(socket, 'data'))[0]);
    };
    return { ask, closed: new Promise((resolve) => socket.resume().on('close', resolve)) };
  }
  return { state, server, port, events, stop, running, accept };
}

test('it passes the ATR and APDUs, and a reset makes the card forget its PIN', async () => {
  const { accept, events } = await start();
  const { ask } = await accept();
  const atr = toHex(isoCard().atr);
  expect(await ask('0001 04')).toBe(toHex([0, atr.length / 2]) + atr);
  expect(await ask(`${POWER_ON} ${VERIFY}`)).toBe('00029000');
  expect(await ask(READ_SECRET)).toMatch(/^0003..9000$/);
  expect(await ask(`0001 02 ${READ_SECRET}`)).toBe('00026982');
  expect(events).toEqual([{ event: 'offered', message: expect.any(String), atr }]);
});

test('a card that is live at the start is reset', async () => {
  const { accept } = await start(isoCard(), async (reader) => {
    expect((await (await reader.connect()).transmit(VERIFY.slice(5))).sw).toBe(0x9000);
  });
  expect(await (await accept()).ask(`${POWER_ON} ${READ_SECRET}`)).toBe('00026982');
});

test('after a passing error at power-on, the card is offered without being moved', async () => {
  const { accept, events } = await start(isoCard(), async (reader) => {
    vi.spyOn(reader, 'connect').mockRejectedValueOnce(new Acr3901Error('READER_ERROR', 'Noise.'));
  });
  expect(await (await accept()).ask(`${POWER_ON} ${VERIFY}`)).toBe('00029000');
  expect(events.map(({ event }) => event)).toEqual(['waiting', 'offered']);
});

test('a removal hangs up, the next card is offered, and the signal ends it', async () => {
  const { accept, events, state, stop, running } = await start();
  const first = await accept();
  await first.ask('0001 04');
  state.simulator.remove();
  await first.closed;
  state.simulator.insert(isoCard({ protocol: 0 }));
  const second = await accept();
  expect(await second.ask('0001 04')).toContain(toHex(isoCard({ protocol: 0 }).atr));
  stop.abort();
  await second.closed;
  expect(await running).toBeUndefined();
  expect(events.map(({ event }) => event).join()).toMatch(
    /^offered,withdrawn,(waiting,)?offered,withdrawn$/,
  );
});

test('it waits for vpcd, and says so', async () => {
  const { server, port, events, accept, state } = await start();
  await accept();
  server.close();
  state.simulator.insert(isoCard());
  await expect.poll(() => events.at(-1)?.message, PATIENT).toContain('vpcd does not answer');
  server.listen(port, '127.0.0.1');
  expect(await (await accept()).ask(`${POWER_ON} ${VERIFY}`)).toBe('00029000');
});

test('a reader that comes back with another key ends it, after one attempt', async () => {
  const { accept, state, running } = await start();
  await (await accept()).ask('0001 04');
  const before = state.simulator;
  state.simulator = new SimulatedReader({ card: isoCard(), masterKey: '5A'.repeat(16) });
  before.dropLink();
  expect(await running).toMatchObject({ code: 'AUTH_FAILED' });
  expect(state.simulator.failedAttempts).toBe(1);
});

test('it does not wait for a reader that is closed', async () => {
  const reader = await openBluetooth(new SimulatedReader());
  await reader.close();
  const { signal } = new AbortController();
  await expect(bridgeToPcsc(reader, { signal })).rejects.toMatchObject({ reason: 'closed' });
});

test('another host needs consent, and bad options are refused', async () => {
  const reader = await openBluetooth(new SimulatedReader());
  onTestFinished(() => reader.close());
  // With the signal already fired, nothing is dialled.
  const signal = AbortSignal.abort();
  const host = 'vpcd.invalid';
  await expect(bridgeToPcsc(reader, { signal, host })).rejects.toMatchObject({
    code: 'CONSENT_REQUIRED',
    option: 'allowInsecure',
  });
  await bridgeToPcsc(reader, { signal, host, allowInsecure: true });
  await expect(bridgeToPcsc(reader, { signal, port: 0 })).rejects.toThrow(/1 to 65535/);
  await expect(bridgeToPcsc(reader)).rejects.toThrow(/signal/);
});
