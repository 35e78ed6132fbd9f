import { type Endpoint, type GattLink, hasCode } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import type { DiagnosticRun } from './run.js';
import type { Sniffer } from './sniffer.js';

const DEFAULT_TIMEOUT = 30_000;

/** A Bluetooth link with no `Reader` on it, made anew when it has ended. */
export class RawLink {
  readonly #run: DiagnosticRun;
  readonly #connect: () => Promise<GattLink>;
  #link?: GattLink;

  constructor(run: DiagnosticRun, endpoint: Endpoint<GattLink>, sniffer: Sniffer) {
    const { signal, timeout } = run.options;
    this.#run = run;
    this.#connect = run.limitOpens(async () =>
      sniffer.watch(await endpoint.connect({ signal, timeout })),
    );
  }

  async current(): Promise<GattLink> {
    if (this.#link) return this.#link;
    const link = await this.#connect();
    this.#link = link;
    link.closed.then(() => {
      if (this.#link === link) this.#link = undefined;
    });
    return link;
  }

  /** A link heeds neither the time-out nor the signal. */
  async call<Result>(work: (link: GattLink) => Promise<Result>): Promise<Result> {
    const link = await this.current();
    const { signal, timeout = DEFAULT_TIMEOUT } = this.#run.options;
    try {
      return await wait(work(link), "The reader's answer", { signal, timeout });
    } catch (error) {
      // The call may still be under way.
      if (hasCode(error, 'TIMEOUT', 'ABORTED')) await this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    const link = this.#link;
    this.#link = undefined;
    await link?.close();
  }
}
