import { toJson, writeLines } from './output.js';
import { parseRoute, type Route } from './route.js';

export interface GlobalOptions {
  reader?: string;
  json?: boolean;
  trace?: boolean;
  keyFile?: string;
  factoryKey?: boolean;
  simState?: string;
  timeout?: number;
  /** Milliseconds between Bluetooth packets. */
  packetDelay?: number;
  /** Try a key that has failed on this reader. */
  force?: boolean;
}

/** What every command is given: the global options and the output. */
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

  get options(): GlobalOptions {
    return this.#options();
  }

  get json(): boolean {
    return this.options.json === true;
  }

  /** The route that the user chose, if any. */
  get chosenRoute(): Route | undefined {
    const text = this.options.reader ?? (process.env.ACR3901_READER || undefined);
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
}
