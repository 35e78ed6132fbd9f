import { openBluetooth, openUsb } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { onTestFinished } from 'vitest';
import { watchedCard } from '../cards.js';

export const twice = (packet: Uint8Array) => [packet, packet];
export const flip =
  (mask: number, ...offsets: number[]) =>
  (packet: Uint8Array) => [packet.map((byte, i) => (offsets.includes(i) ? byte ^ mask : byte))];
export const intact = (packet: Uint8Array) => [packet];

/**
 * An open reader with its card powered. Each function pushed to `commands`, `replies` or
 * `statuses` is given one coming packet, and returns the packets that arrive in its place.
 */
export async function tampered(route, { card: inner, ...options } = {}) {
  const inserted = watchedCard(inner);
  const simulator = new SimulatedReader({ card: inserted });
  const [commands, replies, statuses, listeners] = [[], [], [], {}];
  const connect = async () => {
    const link = await (route === 'bluetooth' ? simulator : simulator.usb(route)).connect();
    return {
      ...link,
      write: (packet) => Promise.all((commands.shift() ?? intact)(packet).map(link.write)),
      subscribe(to, listener) {
        listeners[to] = listener;
        const edits = to === 'response' || to === 'bulk' ? replies : statuses;
        return link.subscribe(to, (packet) => (edits.shift() ?? intact)(packet).forEach(listener));
      },
    };
  };
  const reader = await (route === 'bluetooth' ? openBluetooth : openUsb)(
    { connect, ledger: simulator.ledger, simulated: true },
    options,
  );
  onTestFinished(() => reader.close());
  const card = await reader.connect();
  return { simulator, reader, card, inserted, commands, replies, statuses, listeners };
}

/** Keeps a packet back. `release` delivers it to a listener later. */
export function held() {
  let kept: Uint8Array;
  const keep = (copies: number) => (packet) => {
    kept = packet;
    return Array(copies).fill(packet);
  };
  return { instead: keep(0), copy: keep(1), release: (listener) => listener(kept) };
}
