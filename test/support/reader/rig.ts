import { toHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { onTestFinished, vi } from 'vitest';
import { watchedCard } from '../cards.js';

export const CHALLENGE = '00 84 00 00 08';
export const outcome = (call: Promise<unknown>) =>
  call.then(
    () => ({ code: 'none' }),
    (error) => error,
  );

export function useFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => {
    vi.useRealTimers();
  });
}

/** A simulator behind an endpoint that logs every GATT operation. `edit` may alter each link. */
export function bluetoothRig({ edit = (link) => link, ...options } = {}) {
  const inserted = options.card === undefined ? watchedCard() : options.card;
  const simulator = new SimulatedReader({ ...options, card: inserted });
  const log: string[] = [];
  const commands: string[] = [];
  const listeners = {};
  const endpoint = {
    ledger: simulator.ledger,
    simulated: true,
    async connect() {
      const link = await simulator.connect();
      log.push('connect');
      return edit({
        ...link,
        write: (packet) => log.push(`write ${toHex(packet)}`) && link.write(packet),
        read: (from) => log.push(`read ${from}`) && link.read(from),
        subscribe(to, listener) {
          log.push(`subscribe ${to}`);
          listeners[to] = listener;
          return link.subscribe(
            to,
            (value) => log.push(`notify ${toHex(value)}`) && listener(value),
          );
        },
      });
    },
  };
  const count = (prefix: string) => log.filter((line) => line.startsWith(prefix)).length;
  async function open(readerOptions = {}) {
    const trace = ({ layer, direction, summary }) =>
      layer === 'frame' && direction === 'out' && commands.push(summary);
    const reader = await openBluetooth(endpoint, { trace, ...readerOptions });
    onTestFinished(() => {
      vi.useRealTimers();
      return reader.close();
    });
    return reader;
  }
  return {
    simulator,
    endpoint,
    inserted,
    log,
    commands,
    listeners,
    count,
    open,
    handshakes: () => count('write 70010071'),
  };
}

/** The same, opened, with its card powered. */
export async function connected(options = {}, readerOptions = {}) {
  const rig = bluetoothRig(options);
  const reader = await rig.open(readerOptions);
  return { ...rig, reader, card: await reader.connect() };
}
