import { fromHex } from '@acr3901/codec';
import { keyLedger, type Ledger } from '@acr3901/keys';
import {
  type BluetoothEndpoint,
  openBluetooth,
  type Reader,
  type SleepTime,
} from '@acr3901/reader';
import { requestReader } from '@acr3901/transport-web';
import { Acr3901Error, hasCode } from '@acr3901/types';
import { signal } from '@preact/signals';
import { describeError } from '../format.js';
import { type SimulatedName, Simulation } from './simulation.js';
import type { TraceLog } from './trace-log.js';

/** A real reader gets the factory key unless one is typed, and is picked unless it is remembered. */
export type SourceChoice =
  | { kind: 'real'; keyHex?: string; force?: boolean; remembered?: BluetoothEndpoint }
  | { kind: 'simulated'; card: SimulatedName };

const KEY_LENGTH = 16;

/** The way to one reader. It outlasts a session, since a check closes and opens the reader. */
export class Source {
  readonly endpoint: BluetoothEndpoint;
  readonly options: { masterKey?: Uint8Array; ledger?: Ledger };
  readonly simulation: Simulation | undefined;
  /** Known only once it has been set: the reader cannot be asked. */
  readonly sleepTime = signal<SleepTime>();

  static async choose(choice: SourceChoice): Promise<Source> {
    if (choice.kind === 'simulated') {
      const simulation = await Simulation.start(choice.card);
      return new Source(simulation.reader, {}, simulation);
    }
    const { keyHex, force, remembered } = choice;
    const masterKey = keyHex === undefined ? undefined : fromHex(keyHex);
    if (masterKey && masterKey.length !== KEY_LENGTH) {
      throw new Acr3901Error('INVALID_ARGUMENT', 'A master key is 16 bytes: 32 hex digits.');
    }
    // The endpoint's own ledger keeps the same records, but lets no barred key through.
    const ledger = force ? keyLedger(localStorage, { force }) : undefined;
    return new Source(remembered ?? (await requestReader()), { masterKey, ledger });
  }

  private constructor(
    endpoint: BluetoothEndpoint,
    options: Source['options'],
    simulation?: Simulation,
  ) {
    this.endpoint = endpoint;
    this.options = options;
    this.simulation = simulation;
  }

  open(trace: TraceLog, signal: AbortSignal): Promise<Reader> {
    return openBluetooth(this.endpoint, {
      ...this.options,
      signal,
      trace: (event) => trace.add(event),
    });
  }

  /** A first proof that gets no answer may hide a refusal, so it counts as one. */
  async openFirst(trace: TraceLog, signal: AbortSignal): Promise<Reader> {
    try {
      return await this.open(trace, signal);
    } catch (cause) {
      if (!trace.has('proof') || hasCode(cause, 'AUTH_FAILED', 'READER_LOCKED')) throw cause;
      const problem = `${describeError(cause)} The key got no answer, and may have been refused.`;
      throw new Acr3901Error('AUTH_FAILED', problem, { cause });
    }
  }
}
