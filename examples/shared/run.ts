// What the examples share: choosing the reader, Ctrl-C, closing, and the exit status.
import { parseArgs } from 'node:util';
import {
  type Card,
  type ConnectOptions,
  openBluetooth,
  openReader,
  openUsb,
  type Reader,
} from '@acr3901/reader';
import { isoCard, type SimulatedCard, SimulatedReader } from '@acr3901/simulator';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';
import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { usbEndpoint } from '@acr3901/transport-node/usb';
import { Acr3901Error } from '@acr3901/types';

type Open = () => Promise<Reader>;

interface Example<Input, Given> {
  /** Checks the arguments, before any reader is opened. */
  parse(args: string[]): Input;
  /** What `--reader sim` holds. */
  simulatedCard?(input: Input): SimulatedCard;
  /** Pass `signal` to every call, so that Ctrl-C ends it. */
  work(given: Given, input: Input, signal: AbortSignal, route: string): Promise<void>;
}

export function refuse(message: string): never {
  throw new Acr3901Error('INVALID_ARGUMENT', message);
}

export const hexNumber = (text: string | undefined, digits: number, what: string): number =>
  text?.length === digits && /^[\da-f]+$/i.test(text)
    ? Number.parseInt(text, 16)
    : refuse(`Give ${what} as ${digits} hex digits.`);

export async function askForCard(reader: Reader, options: ConnectOptions): Promise<Card> {
  if ((await reader.presence(options)) === 'absent') console.error('Insert a card.');
  return reader.waitForCard({ timeout: 60_000, ...options });
}

function openerFor(route: string, card: SimulatedCard, signal: AbortSignal): Open {
  switch (route) {
    case 'ble': {
      const endpoint = bluetoothEndpoint();
      return () => openBluetooth(endpoint, { masterKey: process.env.ACR3901_MASTER_KEY, signal });
    }
    case 'pcsc':
      return () => openReader(pcscEndpoint(), { signal });
    case 'usb':
      return () => openUsb(usbEndpoint(), { signal });
    case 'sim': {
      console.error('The reader and the card are simulated.');
      const simulator = new SimulatedReader({ card });
      return () => openBluetooth(simulator, { signal });
    }
    default:
      return refuse('--reader is ble, pcsc, usb or sim.');
  }
}

/** Runs an example that opens and closes the reader itself. */
export async function runWithOpener<Input>({
  parse,
  simulatedCard,
  work,
}: Example<Input, Open>): Promise<void> {
  const interruption = new AbortController();
  const { signal } = interruption;
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => interruption.abort());
  // A closed pipe, as after `| head`, must not skip the closing of the reader.
  process.stdout.on('error', () => interruption.abort());
  // A simulated reader has no handle that would keep Node running.
  const keepAlive = setInterval(() => {}, 60_000);
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { reader: { type: 'string', default: 'ble' } },
    });
    const input = parse(positionals);
    const open = openerFor(values.reader, simulatedCard?.(input) ?? isoCard(), signal);
    await work(open, input, signal, values.reader);
  } catch (error) {
    if (!signal.aborted) console.error((error as Error).message);
    process.exitCode = 1;
  } finally {
    clearInterval(keepAlive);
    if (signal.aborted) process.exitCode = 130;
  }
}

/** Runs an example on an open reader. */
export const run = <Input>(example: Example<Input, Reader>): Promise<void> =>
  runWithOpener({
    ...example,
    async work(open, ...rest) {
      const reader = await open();
      // This powers the card off and releases the adapter, so Node exits by itself.
      await example.work(reader, ...rest).finally(() => reader.close());
    },
  });
