import { fromHex } from '@acr3901/codec';
import { examineBluetooth, formatReport } from '@acr3901/diagnostics';
import { keyLedger, type Ledger, memoryLedger } from '@acr3901/keys';
import { openBluetooth } from '@acr3901/reader';
import { openRelaySocket } from '@acr3901/relay';
import { requestReader } from '@acr3901/transport-web';
import { Acr3901Error, type Endpoint, type GattLink, hasCode } from '@acr3901/types';
import { describeError } from '../format.js';
import { ApduConsole } from './apdu-console.js';
import { CardTool } from './card-tool.js';
import { Forwarder } from './forwarder.js';
import { MemoryTool } from './memory-tool.js';
import { Session } from './session.js';
import { type SimulatedName, Simulation } from './simulation.js';
import { Store } from './store.js';
import { TraceLog } from './trace-log.js';

/** A real reader from the chooser, with the factory key unless one is typed, or a simulated one. */
export type Source = { keyHex?: string; force?: boolean } | { card: SimulatedName };

interface Target {
  endpoint: Endpoint<GattLink>;
  ledger: Ledger;
  masterKey?: Uint8Array;
  simulation?: Simulation;
}

export interface Tools {
  session: Session;
  card: CardTool;
  console: ApduConsole;
  memory: MemoryTool;
  trace: TraceLog;
}

/** What the page is doing: nothing yet, working with a reader, checking one, or forwarding one. */
export class Workbench extends Store {
  tools: Tools | undefined;
  forwarder: Forwarder | undefined;
  /** Without `report`, the check is still running. */
  check: { report?: string; canReturn: boolean } | undefined;
  error: string | undefined;
  /** A handshake failed or got no verdict, so the next one needs a second thought. */
  keyInDoubt = false;
  /** The real reader was last given a typed key, so the factory key would cost it an attempt. */
  ownKey = false;
  #target: Target | undefined;
  #opening: AbortController | undefined;

  get opening(): boolean {
    return this.#opening !== undefined;
  }

  get simulation(): Simulation | undefined {
    return this.#target?.simulation;
  }

  /** Without a source, it returns to the reader that was checked. */
  connect(source?: Source): Promise<void> {
    return this.#open(source, async ({ endpoint, masterKey, ledger }, signal) => {
      const trace = new TraceLog();
      const session = new Session(
        await openBluetooth(endpoint, {
          masterKey,
          ledger,
          signal,
          trace: (event) => trace.add(event),
        }),
      );
      const [card, memory] = [new CardTool(session), new MemoryTool(session)];
      this.tools = { session, trace, card, memory, console: new ApduConsole(session, trace) };
      this.check = undefined;
    });
  }

  /** Without a source, it examines the open reader, which must be let go of first. */
  examine(source?: Source): Promise<void> {
    return this.#open(source, async ({ endpoint, masterKey, ledger, simulation }, signal) => {
      const { tools } = this;
      const check: Workbench['check'] = { canReturn: tools !== undefined };
      [this.check, this.tools] = [check, undefined];
      this.changed();
      await tools?.session.close();
      const options = { masterKey, ledger, signal, simulated: simulation !== undefined };
      check.report = formatReport(await examineBluetooth(endpoint, options)).join('\n');
    });
  }

  forward(source: Source, url: string, token: string): Promise<void> {
    return this.#open(source, async ({ endpoint }) => {
      const socket = openRelaySocket(url, { token: token || undefined });
      this.forwarder = new Forwarder(socket, endpoint, new URL(url).host);
    });
  }

  async disconnect(): Promise<void> {
    const { tools, forwarder } = this;
    this.#opening?.abort();
    this.tools = this.forwarder = this.check = this.#target = undefined;
    this.changed();
    await Promise.all([tools?.session.close(), forwarder?.close()]);
  }

  async #choose(source: Source): Promise<Target> {
    if ('card' in source) {
      const simulation = await Simulation.start(source.card);
      return { endpoint: simulation.reader, ledger: memoryLedger(), simulation };
    }
    const masterKey = source.keyHex === undefined ? undefined : fromHex(source.keyHex);
    if (masterKey && masterKey.length !== 16) {
      throw new Acr3901Error('INVALID_ARGUMENT', 'A master key is 16 bytes: 32 hex digits.');
    }
    const endpoint = await requestReader();
    this.ownKey = masterKey !== undefined;
    return { endpoint, masterKey, ledger: this.#realLedger(source.force) };
  }

  /** It outlives a reload. Following it also shows a refusal on a reconnection. */
  #realLedger(force?: boolean): Ledger {
    // Late, since a browser that blocks storage throws at the very mention of it.
    const ledger = keyLedger(
      {
        getItem: (name) => localStorage.getItem(name),
        setItem: (name, value) => localStorage.setItem(name, value),
        removeItem: (name) => localStorage.removeItem(name),
      },
      { force },
    );
    const begin: Ledger['begin'] = async (...call) => {
      const attempt = await ledger.begin(...call);
      return {
        beforeProof: () => attempt.beforeProof(),
        end: (outcome) => {
          if (outcome !== 'unsent') this.keyInDoubt = outcome !== 'accepted';
          return attempt.end(outcome);
        },
      };
    };
    return { ...ledger, begin };
  }

  async #open(
    source: Source | undefined,
    work: (target: Target, signal: AbortSignal) => Promise<void>,
  ): Promise<void> {
    if (this.#opening) return;
    this.#opening = new AbortController();
    const { signal } = this.#opening;
    this.error = undefined;
    this.changed();
    try {
      const target = source ? await this.#choose(source) : this.#target;
      if (target && !signal.aborted) {
        this.#target = target;
        await work(target, signal);
      }
    } catch (error) {
      this.keyInDoubt ||= hasCode(error, 'AUTH_FAILED', 'READER_LOCKED');
      this.error = describeError(error);
      this.check = this.#target = undefined;
    }
    this.#opening = undefined;
    this.changed();
  }
}
