import { fromHex } from '@acr3901/codec';
import { openBluetooth, type TraceEvent } from '@acr3901/reader';
import { openRelaySocket } from '@acr3901/relay';
import type { CardName } from '@acr3901/simulator';
import { requestReader } from '@acr3901/transport-web';
import { Acr3901Error, type Endpoint, type GattLink } from '@acr3901/types';
import { describeError } from '../format.js';
import { ApduConsole } from './apdu-console.js';
import { Forwarder } from './forwarder.js';
import { MemoryEditor } from './memory-editor.js';
import { Session } from './session.js';
import { Simulation } from './simulation.js';
import { Store } from './store.js';
import { TraceLog } from './trace-log.js';

/** A real reader from the chooser, or a simulated one that holds this card. */
export type Source = 'bluetooth' | { card: CardName };

export interface Tools {
  session: Session;
  console: ApduConsole;
  memory: MemoryEditor;
  trace: TraceLog;
}

/** What the page is doing: nothing yet, working with a reader, or forwarding one. */
export class Workbench extends Store {
  tools: Tools | undefined;
  forwarder: Forwarder | undefined;
  simulation: Simulation | undefined;
  error: string | undefined;
  /** A handshake failed or got no verdict, so the next one needs a second thought. */
  keyInDoubt = false;
  /** The real reader was last given a typed key, so the factory key would cost it an attempt. */
  ownKey = false;
  #opening: AbortController | undefined;

  get opening(): boolean {
    return this.#opening !== undefined;
  }

  /** The key goes to the reader and nowhere else. Without one, the factory key is used. */
  connect(source: Source, keyHex?: string): Promise<void> {
    return this.#open(async (signal) => {
      const masterKey = keyHex === undefined ? undefined : fromHex(keyHex);
      if (masterKey && masterKey.length !== 16) {
        throw new Acr3901Error('INVALID_ARGUMENT', 'A master key is 16 bytes: 32 hex digits.');
      }
      const { endpoint, simulation } = await choose(source);
      if (!simulation) this.ownKey = masterKey !== undefined;
      const trace = new TraceLog();
      const reader = await openBluetooth(endpoint, {
        masterKey,
        signal,
        trace: (event) => {
          trace.add(event);
          if (!simulation) this.#watchProof(event);
        },
      });
      const session = new Session(reader);
      this.simulation = simulation;
      this.tools = {
        session,
        trace,
        console: new ApduConsole(session),
        memory: new MemoryEditor(session),
      };
    });
  }

  forward(source: Source, url: string, token: string): Promise<void> {
    return this.#open(async (signal) => {
      const { endpoint, simulation } = await choose(source);
      if (signal.aborted) return;
      const socket = openRelaySocket(url, { token: token || undefined });
      this.simulation = simulation;
      this.forwarder = new Forwarder(socket, endpoint, new URL(url).host);
    });
  }

  async disconnect(): Promise<void> {
    const { tools, forwarder } = this;
    this.#opening?.abort();
    this.tools = this.forwarder = this.simulation = undefined;
    this.changed();
    await Promise.all([tools?.session.close(), forwarder?.close()]);
  }

  /** A reader may count a proof as wrong and then drop the link, on a reconnection too. */
  #watchProof({ layer, direction, summary }: TraceEvent): void {
    if (layer === 'frame' && summary.startsWith('proof')) this.keyInDoubt = direction === 'out';
  }

  async #open(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    if (this.#opening) return;
    this.#opening = new AbortController();
    this.error = undefined;
    this.changed();
    try {
      await work(this.#opening.signal);
    } catch (error) {
      const code = error instanceof Acr3901Error ? error.code : undefined;
      this.keyInDoubt ||= code === 'AUTH_FAILED' || code === 'READER_LOCKED';
      this.error = describeError(error);
    }
    this.#opening = undefined;
    this.changed();
  }
}

async function choose(
  source: Source,
): Promise<{ endpoint: Endpoint<GattLink>; simulation?: Simulation }> {
  if (source === 'bluetooth') return { endpoint: await requestReader() };
  const simulation = new Simulation(source.card);
  return { endpoint: simulation.reader, simulation };
}
