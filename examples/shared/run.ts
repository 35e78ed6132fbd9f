// What the examples share: choosing the reader, Ctrl-C, closing, and the exit status.
import { parseArgs } from 'node:util';
import { fileLedger } from '@acr3901/keys/node';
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

interface Example<Input> {
  /** Checks the arguments, before any reader is opened. */
  parse(args: string[]): Input;
  /** What `--reader sim` holds. */
  simulatedCard?(input: Input): SimulatedCard;
  /** Pass `signal` to every call, so that Ctrl-C ends it. */
  work(reader: Reader, input: Input, signal: AbortSignal, route: string): Promise<void>;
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

function open(route: string, card: SimulatedCard, signal: AbortSignal): Promise<Reader> {
  switch (route) {
    case 'ble':
      // A few wrong keys lock the reader for good. The ledger remembers one that has failed.
      return openBluetooth(bluetoothEndpoint(), {
        masterKey: process.env.ACR3901_MASTER_KEY,
        ledger: fileLedger(),
        signal,
      });
    case 'pcsc':
      return openReader(pcscEndpoint(), { signal });
    case 'usb':
      return openUsb(usbEndpoint(), { signal });
    case 'sim':
      console.error('The reader and the card are simulated.');
      return openBluetooth(new SimulatedReader({ card }), { signal });
    default:
      return refuse('--reader is ble, pcsc, usb or sim.');
  }
}

export async function run<Input>({ parse, simulatedCard, work }: Example<Input>): Promise<void> {
  const interruption = new AbortController();
  const { signal } = interruption;
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => interruption.abort());
  // A closed pipe, as after `| head`, must not skip the closing below.
  process.stdout.on('error', () => interruption.abort());
  let reader: Reader | undefined;
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { reader: { type: 'string', default: 'ble' } },
    });
    const input = parse(positionals);
    reader = await open(values.reader, simulatedCard?.(input) ?? isoCard(), signal);
    await work(reader, input, signal, values.reader);
  } catch (error) {
    if (!signal.aborted) console.error((error as Error).message);
    process.exitCode = 1;
  } finally {
    // This powers the card off and releases the adapter, so Node exits by itself.
    await reader?.close();
    if (signal.aborted) process.exitCode = 130;
  }
}
