import {
  openBluetooth,
  openReader,
  openUsb,
  type Reader,
  type ReaderOptions,
} from '@acr3901/reader';
import { nobleEndpoint } from '@acr3901/transport-node/bluetooth';
import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { usbEndpoint } from '@acr3901/transport-node/usb';
import type { Endpoint, GattLink } from '@acr3901/types';
import { usageError } from './failure.js';
import { readMasterKey } from './master-key.js';
import { formatTrace, toJson, writeLines } from './output.js';
import { parseRoute, type Route } from './route.js';
import { withSimulator } from './simulation.js';

export interface GlobalOptions {
  reader?: string;
  json?: boolean;
  trace?: boolean;
  keyFile?: string;
  simState?: string;
  timeout?: number;
}

/** What every command is given: the global options, the way to a reader, and the output. */
export class Context {
  /** Aborted by Ctrl-C. Pass it to every call. */
  readonly signal: AbortSignal;
  /** The command's JSON document. It is printed at the end, beside the error if there is one. */
  document?: object;
  readonly #options: () => GlobalOptions;

  constructor(options: () => GlobalOptions, signal: AbortSignal) {
    this.#options = options;
    this.signal = signal;
  }

  get json(): boolean {
    return this.#options().json === true;
  }

  /** The route that the user chose, if any. */
  get chosenRoute(): Route | undefined {
    const text = this.#options().reader ?? (process.env.ACR3901_READER || undefined);
    return text === undefined ? undefined : parseRoute(text);
  }

  get route(): Route {
    return this.chosenRoute ?? { kind: 'ble' };
  }

  /** Gives the result, as a document for `--json` and as lines for people. A later document replaces it. */
  result(document: object, lines: readonly string[]): void {
    this.document = document;
    if (!this.json) writeLines(process.stdout, lines);
  }

  /** Prints one line at once, for commands that run until stopped. */
  event(document: object, line: string): void {
    writeLines(process.stdout, [this.json ? toJson(document) : line]);
  }

  /** Progress and advice, on stderr. */
  note(...lines: string[]): void {
    writeLines(process.stderr, lines);
  }

  /** Opens the chosen reader for `work`, and closes it afterwards. */
  async withReader<Result>(work: (reader: Reader) => Promise<Result>): Promise<Result> {
    const { kind, name } = this.#checkedRoute();
    const { keyFile, trace, timeout } = this.#options();
    const options: ReaderOptions = {
      signal: this.signal,
      timeout,
      trace: trace ? (event) => this.note(formatTrace(event)) : undefined,
    };
    const use = async (opening: Promise<Reader>): Promise<Result> => {
      const reader = await opening;
      try {
        return await work(reader);
      } finally {
        await reader.close();
      }
    };
    if (kind === 'pcsc') return use(openReader(pcscEndpoint({ name }), options));
    if (kind === 'usb') return use(openUsb(usbEndpoint({ id: name }), options));
    const masterKey = await readMasterKey(keyFile);
    return this.withBluetooth((endpoint) =>
      use(openBluetooth(endpoint, { ...options, masterKey })),
    );
  }

  /** Gives `work` the chosen Bluetooth or simulated endpoint, with no key involved. */
  async withBluetooth<Result>(
    work: (endpoint: Endpoint<GattLink>) => Promise<Result>,
  ): Promise<Result> {
    const { kind, name } = this.#checkedRoute();
    if (kind === 'ble') return work(nobleEndpoint({ name }));
    if (kind !== 'sim') throw usageError('This command needs --reader ble or --reader sim.');
    const { reader, simState } = this.#options();
    if (reader === undefined) this.note('The reader is simulated, because ACR3901_READER says so.');
    return withSimulator(name, simState, work);
  }

  #checkedRoute(): Route {
    const { route } = this;
    // Otherwise a forgotten --reader would send a rehearsal to a real card.
    if (this.#options().simState !== undefined && route.kind !== 'sim') {
      throw usageError('--sim-state needs --reader sim.');
    }
    return route;
  }
}
