import { openBluetooth, openUsb } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { CHALLENGE, connected, outcome, useFakeTimers } from '@acr3901-internal/testing/reader/rig';
import { expect, test, vi } from 'vitest';

test.each([
  [150, 0],
  [480, 0],
  [150, 1],
])('a USB reader whose replies take %i ms of 500 opens, after ignoring %i', async (ms, lost) => {
  useFakeTimers();
  const simulator = new SimulatedReader({ card: isoCard() });
  if (lost) simulator.inject({ type: 'lose-command' });
  for (let i = 0; i < 20; i++) simulator.inject({ type: 'delay', ms });
  const used = openUsb(simulator.usb(), { timeout: 500 })
    .then((reader) => reader.connect())
    .then((card) => card.transmit(CHALLENGE));
  const result = outcome(used);
  await vi.advanceTimersByTimeAsync(10_000);
  expect(await result).toEqual({ code: 'none' });
});

test.each([
  [500, 500],
  [30_000, 10_000],
])('a mute USB reader with a timeout of %i is given up after %i ms', async (timeout, ms) => {
  useFakeTimers();
  const simulator = new SimulatedReader();
  for (let i = 0; i < 20; i++) simulator.inject({ type: 'lose-command' });
  const settled = vi.fn();
  outcome(openUsb(simulator.usb(), { timeout })).then(settled);
  await vi.advanceTimersByTimeAsync(ms - 1);
  expect(settled).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(settled.mock.calls).toMatchObject([[{ code: 'TIMEOUT' }]]);
});

test('a GetParameters reply that cannot be read leaves the ATR to go by', async () => {
  const link = await new SimulatedReader({ card: isoCard() }).usb().connect();
  // A reader that negotiates by itself, and like QEMU's gives its parameters a length of 0.
  new DataView(link.descriptor.buffer).setUint32(40, 0x20078, true);
  const spoil = (transfer) => (transfer[0] === 0x82 ? transfer.fill(0, 1, 2) : transfer);
  const subscribe = (to, listener) => link.subscribe(to, (transfer) => listener(spoil(transfer)));
  const reader = await openUsb({ connect: async () => ({ ...link, subscribe }) });
  const card = await reader.connect();
  expect([card.protocol, (await card.transmit(CHALLENGE)).sw]).toEqual([1, 0x9000]);
  await reader.close();
});

test('a Bluetooth Card and its channels name the Le that fills the packets best', async () => {
  const { card } = await connected();
  expect([card.readSize, await card.transaction(async ({ readSize }) => readSize)]).toEqual([
    250, 250,
  ]);
});

test('what is handed out has its own tag, so that Vue does not wrap it', async () => {
  const { reader, card } = await connected();
  const channel = await card.transaction(async (given) => given);
  expect([reader, card, channel].map(String)).toEqual(
    ['Reader', 'Card', 'CardChannel'].map((name) => `[object ${name}]`),
  );
});

test.each(['drops', 'is aborted'])(
  'a prompt for the key does not hold up the next link when its own %s',
  async (how) => {
    useFakeTimers();
    const [simulator, stop] = [new SimulatedReader(), new AbortController()];
    const masterKey = () => new Promise((resolve) => setTimeout(resolve, 60_000, 'FF'.repeat(16)));
    const open = (signal?) =>
      outcome(openBluetooth(simulator, { masterKey, signal, timeout: 500 }));
    let opening = open(stop.signal);
    await vi.advanceTimersByTimeAsync(1000);
    if (how === 'drops') simulator.dropLink();
    else {
      stop.abort();
      opening = opening.then(() => open());
    }
    await vi.advanceTimersByTimeAsync(70_000);
    expect(await opening).toEqual({ code: 'none' });
  },
);
