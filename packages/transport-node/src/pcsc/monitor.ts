import { type ChildProcess, spawn } from 'node:child_process';
import { Acr3901Error, type CallOptions } from '@acr3901/types';
import { checkSignal, wait } from '../wait.js';
import { serviceUnavailable, translate } from './errors.js';
import { loadNative } from './native.js';

const WHAT = 'Listing the PC/SC readers';
const DEFAULT_TIMEOUT = 30_000;
// SCARD_STATE_ flags.
const GONE = 0x04 | 0x08;
const PRESENT = 0x20;

type Report =
  | { type: 'status'; name: string; status: number }
  | { type: 'listed' }
  | { type: 'error'; code: string };

// pcsc-mini has no list call. The readers come as one burst of events, and no reader as silence,
// so the list is whole 25 ms after an event or a second after the start.
const WATCHER = `
const quit = () => process.kill(process.pid, 'SIGKILL');
const send = (report) => process.send(report, (error) => error && quit());
const fail = ({ code }) => send({ type: 'error', code });
let timer;
const listAfter = (delay) => {
  clearTimeout(timer);
  timer = setTimeout(() => setImmediate(send, { type: 'listed' }), delay);
};
process.on('disconnect', quit).on('SIGINT', () => {});
try {
  globalThis.client = require(process.argv[1]).newClient();
  client.start((name, status) => {
    send({ type: 'status', name, status });
    listAfter(25);
  }, fail);
  listAfter(1000);
} catch (error) {
  fail(error);
}`;

/**
 * Follows PC/SC's readers and cards. pcsc-mini's monitor thread runs in a child process, because
 * stopping that thread can block the whole program for good, and a process can always be killed.
 */
export class Monitor {
  /** For each reader, whether it holds a card. */
  readonly readers = new Map<string, boolean>();
  /** `card` is undefined once the reader has gone. */
  onChange?: (name: string, card: boolean | undefined) => void;
  onFailure?: (error: Acr3901Error) => void;
  readonly #child: ChildProcess;
  readonly #listed: Promise<void>;

  /** Resolves once `readers` is filled. */
  static async start({ signal, timeout = DEFAULT_TIMEOUT }: CallOptions = {}): Promise<Monitor> {
    checkSignal(WHAT, signal);
    let monitor: Monitor | undefined;
    try {
      monitor = new Monitor(loadNative().path);
      await wait(monitor.#listed, WHAT, { signal, timeout });
      return monitor;
    } catch (error) {
      monitor?.stop();
      throw error instanceof Acr3901Error ? error : watcherLost('UNAVAILABLE', error);
    }
  }

  private constructor(addonPath: string) {
    this.#child = spawn(process.execPath, ['-e', WATCHER, addonPath], {
      env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      windowsHide: true,
    });
    this.#listed = new Promise((resolve, reject) => {
      const lost = (cause?: unknown): void => {
        reject(watcherLost('UNAVAILABLE', cause));
        this.onFailure?.(watcherLost('DISCONNECTED', cause));
      };
      this.#child.on('error', lost).on('exit', () => lost());
      this.#child.on('message', (report: Report) => {
        if (report.type === 'status') return this.#update(report.name, report.status);
        if (report.type === 'listed') return resolve();
        const cause = Object.assign(new Error(`PC/SC: ${report.code}`), { code: report.code });
        reject(serviceUnavailable(cause));
        const { message } = translate(cause);
        this.onFailure?.(new Acr3901Error('DISCONNECTED', message, { cause }));
      });
    });
  }

  stop(): void {
    this.onChange = undefined;
    this.onFailure = undefined;
    this.#child.kill('SIGKILL');
  }

  #update(name: string, status: number): void {
    if (status & GONE) this.readers.delete(name);
    else this.readers.set(name, (status & PRESENT) !== 0);
    this.onChange?.(name, this.readers.get(name));
  }
}

function watcherLost(code: 'UNAVAILABLE' | 'DISCONNECTED', cause: unknown): Acr3901Error {
  return new Acr3901Error(
    code,
    'The process that watches PC/SC ended. Check that this program may start Node, and try again.',
    { cause },
  );
}
