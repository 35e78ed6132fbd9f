import type { ApduChannel, ExchangeOptions } from '@acr3901/types';

export const ignore = (): void => {};

/** Lets jobs use a channel one at a time, in order. */
export class Turns {
  /** Resolves when every job so far has ended. */
  idle: Promise<void> = Promise.resolve();
  /** True from the call of the channel's `exchange` until that returns its promise. */
  #isCalling = false;
  /**
   * An `exchange` that asks for a turn on its own channel would wait for itself, so until it ends,
   * turns are taken here. Only its first request, made before any `await`, can be told from a
   * stranger's.
   */
  #nested?: Turns;

  constructor(private readonly channel: ApduChannel) {}

  take<Result>(job: (channel: ApduChannel) => Promise<Result>): Promise<Result> {
    if (this.#isCalling) this.#nested ??= new Turns(this.channel);
    if (this.#nested) return this.#nested.take(job);
    const held: ApduChannel = { exchange: (bytes, options) => this.#exchange(bytes, options) };
    const result = this.idle.then(() => job(held));
    this.idle = result.then(ignore, ignore);
    return result;
  }

  async #exchange(bytes: Uint8Array, options?: ExchangeOptions): Promise<Uint8Array> {
    try {
      return await this.#call(bytes, options);
    } finally {
      const nested = this.#nested;
      this.#nested = undefined;
      if (nested) await nested.idle;
    }
  }

  #call(bytes: Uint8Array, options?: ExchangeOptions): Promise<Uint8Array> {
    this.#isCalling = true;
    try {
      return this.channel.exchange(bytes, options);
    } finally {
      this.#isCalling = false;
    }
  }
}
