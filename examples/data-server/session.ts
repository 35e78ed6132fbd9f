import { openBluetooth, type Reader } from '@acr3901/reader';
import { relayEndpoint } from '@acr3901/relay';
import type { Acr3901Error } from '@acr3901/types';
import type { WebSocket } from 'ws';
import type { ReaderRecord, Registry } from './registry.js';

export interface SessionOptions {
  registry: Registry;
  /** The application. It calls `open` as often as it needs, and ends when `signal` fires. */
  work(open: () => Promise<Reader>, serial: string, signal: AbortSignal): Promise<void>;
  log(line: string): void;
}

/** A WebSocket close code, and its reason. */
export type Closure = [code: number, reason: string];

export const REPLACED: Closure = [4100, 'This token has been replaced.'];
const REFUSED = 4100;
const BARRED = 'Keys have failed before on this reader. Check this one, then add it with --force.';
const TOKEN_CHECK_INTERVAL = 1000;

/** One forwarder's connection, from its login until its socket is closed. */
export class Session {
  readonly record: ReaderRecord;
  readonly done: Promise<void>;
  readonly #ended = new AbortController();
  #closure: Closure = [1000, ''];

  constructor(socket: WebSocket, record: ReaderRecord, options: SessionOptions) {
    this.record = record;
    this.done = this.#serve(socket, options);
  }

  /** The socket stays until the work has ended, so that a handshake under way gets its verdict. */
  end(closure: Closure): Promise<void> {
    if (!this.#ended.signal.aborted) this.#closure = closure;
    this.#ended.abort();
    return this.done;
  }

  async #serve(socket: WebSocket, { registry, work, log }: SessionOptions): Promise<void> {
    const { serial, masterKey } = this.record;
    const endpoint = relayEndpoint(socket, { serial });
    endpoint.closed.then(() => this.#ended.abort());
    const tokenCheck = setInterval(async () => {
      if (!(await registry.isCurrent(this.record))) this.end(REPLACED);
    }, TOKEN_CHECK_INTERVAL);
    const refuse = ({ message, reason }: Acr3901Error): void => {
      const why = reason === 'key-barred' ? BARRED : message;
      log(`${serial}: ${why}`);
      this.end([REFUSED, why.replace(/[^ -~]/g, '?').slice(0, 123)]);
    };
    let opening: Promise<Reader> | undefined;
    const open = async (): Promise<Reader> => {
      const ledger = await registry.ledgerOf(this.record);
      opening = openBluetooth(endpoint, { masterKey, ledger });
      opening.then(
        () => log(`${serial}: authenticated`),
        (error) => error.reason === 'wrong-serial' && refuse(error),
      );
      return opening;
    };
    await work(open, serial, this.#ended.signal).catch(refuse);
    await opening?.then((reader) => reader.close()).catch(() => {});
    clearInterval(tokenCheck);
    socket.close(...this.#closure);
    await endpoint.close();
    log(`${serial}: gone`);
  }
}
