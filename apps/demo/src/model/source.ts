import { fromHex } from '@acr3901/codec';
import { keyLedger, type Ledger, memoryLedger } from '@acr3901/keys';
import type { SleepTime } from '@acr3901/reader';
import { requestReader } from '@acr3901/transport-web';
import { Acr3901Error, type Endpoint, type GattLink } from '@acr3901/types';
import { type Signal, signal } from '@preact/signals';
import { type SimulatedName, Simulation } from './simulation.js';

/** A real reader gets the factory key unless one is typed, and is picked unless it is remembered. */
export type SourceChoice =
  | { kind: 'real'; keyHex?: string; force?: boolean; remembered?: Endpoint<GattLink> }
  | { kind: 'simulated'; card: SimulatedName };

/** The way to one reader. It outlasts a session, since a check closes and opens the reader. */
export interface Source {
  endpoint: Endpoint<GattLink>;
  options: { masterKey?: Uint8Array; ledger: Ledger };
  simulation?: Simulation;
  /** Known only once it has been set: the reader cannot be asked. */
  sleepTime: Signal<SleepTime | undefined>;
}

export async function chooseSource(choice: SourceChoice): Promise<Source> {
  const sleepTime = signal<SleepTime>();
  if (choice.kind === 'simulated') {
    const simulation = await Simulation.start(choice.card);
    return {
      endpoint: simulation.reader,
      options: { ledger: memoryLedger() },
      simulation,
      sleepTime,
    };
  }
  const masterKey = choice.keyHex === undefined ? undefined : fromHex(choice.keyHex);
  if (masterKey && masterKey.length !== 16) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'A master key is 16 bytes: 32 hex digits.');
  }
  const endpoint = choice.remembered ?? (await requestReader());
  return {
    endpoint,
    options: { masterKey, ledger: keyLedger(localStorage, { force: choice.force }) },
    sleepTime,
  };
}
