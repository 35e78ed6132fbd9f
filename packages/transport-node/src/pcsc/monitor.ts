import type { Acr3901Error, CallOptions } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import { serviceUnavailable, watcherFailed } from './errors.js';
import { loadNative } from './native.js';
import { type Report, startWatcher, type Watcher } from './watcher.js';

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
  #watcher?: Watcher;
  #stopped = false;
  readonly #addonPath = loadNative().path;
  readonly #nodePath?: string;

  private constructor(nodePath?: string) {
    this.#nodePath = nodePath;
  }

  /** Resolves once `readers` is filled. */
  static async start(options: CallOptions & { nodePath?: string }): Promise<Monitor> {
    const { signal, timeout = DEFAULT_TIMEOUT, nodePath } = options;
    checkSignal(WHAT, signal);
    const monitor = new Monitor(nodePath);
    const listed = new Promise<void>((resolve, reject) => {
      monitor.#onListed = resolve;
      monitor.onFailure = reject;
    });
    void monitor.#watch();
    try {
      await wait(listed, WHAT, { signal, timeout });
      return monitor;
    } catch (error) {
      monitor.stop();
      throw error;
    }
  }

  stop(): void {
    this.#stopped = true;
    this.#killWatcher();
  }

  #killWatcher(): void {
    this.#watcher?.kill();
    this.#watcher = undefined;
  }

  async #watch(): Promise<void> {
    this.#killWatcher();
    try {
      const watcher = await startWatcher(this.#addonPath, this.#nodePath);
      this.#watcher = watcher;
      const onEnd = (cause: unknown): void => {
        if (watcher === this.#watcher) this.onFailure?.(watcherFailed(cause));
      };
      watcher.events
        .on('error', onEnd)
        .on('exit', (status, signal) => onEnd(signal ?? status))
        .on('message', (report: Report) => watcher === this.#watcher && this.#onReport(report));
      if (this.#stopped) this.#killWatcher();
    } catch (cause) {
      this.onFailure?.(watcherFailed(cause));
    }
  }

  #onReport(report: Report): void {
    switch (report.kind) {
      case 'status':
        this.#set(report.name, report.status & GONE ? undefined : (report.status & PRESENT) !== 0);
        break;
      case 'listed':
        for (const name of this.readers.keys()) if (!report.names.includes(name)) this.#set(name);
        this.#onListed?.();
        break;
      case 'stale':
        void this.#watch();
        break;
      case 'error': {
        const { code } = report;
        this.onFailure?.(serviceUnavailable(Object.assign(new Error(`PC/SC: ${code}`), { code })));
        break;
      }
      case 'not-node':
        this.onFailure?.(watcherFailed('The executable is not Node.'));
    }
  }

  #set(name: string, card?: boolean): void {
    if (card === undefined) this.readers.delete(name);
    else this.readers.set(name, card);
    this.onChange?.(name, card);
  }
}
