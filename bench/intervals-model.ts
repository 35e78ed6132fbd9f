// A Bluetooth link on which every packet takes one connection interval. It is a model, on a virtual
// clock: a radio may fit several packets in an interval, and a card takes time too.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { openBluetooth } from '@acr3901/reader';
import { type SimulatedCard, SimulatedReader } from '@acr3901/simulator';
import type { ApduChannel, Endpoint, GattLink } from '@acr3901/types';
import { Clock } from '@acr3901-internal/testing/virtual-clock';

/** Connection intervals in milliseconds: the shortest allowed, and two usual ones. */
export const INTERVALS = [7.5, 30, 50];

const packets = (frameSize: number): number => Math.ceil(frameSize / 20);
const plainPackets = (payload: number): number => packets(4 + payload);
const sealedPackets = (payload: number): number => packets(4 + 16 * Math.ceil((4 + payload) / 16));

/** The packets of one APDU and its answer, from their lengths. The answer's includes SW1 SW2. */
export const exchangePackets = (command: number, response: number): number =>
  sealedPackets(command) + sealedPackets(response);

/** The fewest packets from an open link to a powered card. */
export function openingPackets(atr: Uint8Array): number {
  const subscription = 1;
  const handshake = plainPackets(0) + plainPackets(16) + plainPackets(32) + plainPackets(16);
  return subscription + handshake + exchangePackets(0, atr.length);
}

/** The fewest packets that read `length` bytes, with the best mix of short READ BINARYs. */
export function readingPackets(length: number): number {
  const fewest = [0];
  for (let size = 1; size <= length; size++) {
    fewest[size] = Infinity;
    for (let last = 1; last <= Math.min(size, 256); last++) {
      fewest[size] = Math.min(fewest[size], fewest[size - last] + exchangePackets(5, last + 2));
    }
  }
  return fewest[length];
}

/** A library's way from an endpoint to a powered card. */
export type Open = (endpoint: Endpoint<GattLink>) => Promise<ApduChannel>;

export const openWithSdk: Open = async (endpoint) => (await openBluetooth(endpoint)).connect();

/** The milliseconds that `work` spends waiting for timers, none of which really pass. */
async function onVirtualClock(work: () => Promise<unknown>): Promise<number> {
  const clock = new Clock();
  const uninstall = clock.install();
  let ended = false;
  const result = work().finally(() => {
    ended = true;
  });
  do await nextTurn();
  while (!ended && clock.step(false));
  uninstall();
  await result;
  return clock.now;
}

/** The milliseconds that it takes to open `card` and do `work` with it. */
export function timeOnCard(
  card: SimulatedCard,
  connectionInterval: number,
  work: (channel: ApduChannel) => Promise<unknown>,
  open: Open = openWithSdk,
): Promise<number> {
  return onVirtualClock(async () =>
    work(await open(new SimulatedReader({ card, connectionInterval }))),
  );
}
