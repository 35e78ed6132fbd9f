import type { ChildProcess } from 'node:child_process';
import { Acr3901Error, type CallOptions } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import { serviceUnavailable } from './errors.js';
import { loadNative } from './native.js';
import { type Report, spawnWatcher } from './watcher.js';

const WHAT = 'Listing the PC/SC readers';
const DEFAULT_TIMEOUT = 30_000;
// SCARD_STATE_ flags.
const GONE = 0x04 | 0x08;
const PRESENT = 0x20;

/** Follows PC/SC's readers and cards. */
export class Monitor {
  /** For each reader, whether it holds a card. */
  readonly readers = new Map<string, boolean>();
  /** `card` is undefined once the reader has gone. */
  onChange?: (name: string, card: boolean | undefined) => void;
  onFailure?: (error: Acr3901Error) => void;
  #onListed?: () => void;
  #watcher?: ChildProcess;

  /** Resolves once `readers` is filled. */
  static async start({ signal, timeout = DEFAULT_TIMEOUT }: CallOptions = {}): Promise<Monitor> {
    checkSignal(WHAT, signal);
    const monitor = new Monitor();
    const listed = new Promise<void>((resolve, reject) => {
      monitor.#onListed = resolve;
      monitor.onFailure = reject;
      monitor.#watch(loadNative().path);
    });
    try {
      await wait(listed, WHAT, { signal, timeout });
      return monitor;
    } catch (error) {
      monitor.stop();
      throw error;
    }
  }

  stop(): void {
    this.#watcher?.kill('SIGKILL');
    this.#watcher = undefined;
  }

  #watch(addonPath: string): void {
    this.stop();
    const fail = (cause?: unknown): void => {
      const message =
        'The process that watches PC/SC ended. Check that this program may start Node.';
      this.onFailure?.(new Acr3901Error('UNAVAILABLE', message, { cause }));
    };
    try {
      const watcher = spawnWatcher(addonPath);
      this.#watcher = watcher;
      const lost = (cause: unknown): void => {
        if (watcher === this.#watcher) fail(cause);
      };
      watcher.on('error', lost).on('exit', (status, signal) => lost(signal ?? status));
      watcher.on('message', (report: Report) => {
        if (watcher !== this.#watcher) return;
        if (report.type === 'stale') this.#watch(addonPath);
        else this.#take(report);
      });
    } catch (cause) {
      fail(cause);
    }
  }

  #take(report: Exclude<Report, { type: 'stale' }>): void {
    if (report.type === 'status') {
      this.#set(report.name, report.status & GONE ? undefined : (report.status & PRESENT) !== 0);
    } else if (report.type === 'listed') {
      for (const name of this.readers.keys()) if (!report.names.includes(name)) this.#set(name);
      this.#onListed?.();
    } else {
      const { code } = report;
      this.onFailure?.(serviceUnavailable(Object.assign(new Error(`PC/SC: ${code}`), { code })));
    }
  }

  #set(name: string, card?: boolean): void {
    if (card === undefined) this.readers.delete(name);
    else this.readers.set(name, card);
    this.onChange?.(name, card);
  }
}
