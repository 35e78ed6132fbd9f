import { Acr3901Error, type Endpoint, type GattLink } from '@acr3901/types';
import { type Examination, interrupted } from './examination.js';
import type { Tap } from './tap.js';

const DEFAULT_TIMEOUT = 30_000;

/** One link at a time, made anew when the last has ended. */
export class Links {
  readonly #exam: Examination;
  readonly #connect: () => Promise<GattLink>;
  #link?: GattLink;

  constructor(exam: Examination, endpoint: Endpoint<GattLink>, tap: Tap) {
    const { signal, timeout } = exam.options;
    this.#exam = exam;
    this.#connect = exam.opener(async () => tap.watch(await endpoint.connect({ signal, timeout })));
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

  /** A bare link heeds neither the time-out nor the signal. */
  async call<Result>(work: (link: GattLink) => Promise<Result>): Promise<Result> {
    const link = await this.current();
    const { signal, options } = this.#exam;
    const { timeout = DEFAULT_TIMEOUT } = options;
    let giveUp = (): void => {};
    const expiry = new Promise<'late'>((resolve) => {
      giveUp = () => resolve('late');
    });
    const timer = setTimeout(giveUp, timeout);
    signal?.addEventListener('abort', giveUp);
    if (signal?.aborted) giveUp();
    const first = await Promise.race([work(link).then((result) => ({ result })), expiry]).finally(
      () => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', giveUp);
      },
    );
    if (first !== 'late') return first.result;
    await this.close();
    throw signal?.aborted
      ? interrupted()
      : new Acr3901Error('TIMEOUT', `No answer within ${timeout} ms.`);
  }

  async close(): Promise<void> {
    const link = this.#link;
    this.#link = undefined;
    await link?.close();
  }
}
