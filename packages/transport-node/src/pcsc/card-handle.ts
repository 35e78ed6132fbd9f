import { equalBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { Card, CardMode, Client } from 'pcsc-mini/build/addon.node.js';
import { nativeCode } from './errors.js';
import { loadNative } from './native.js';

/** PC/SC's largest message: an extended APDU and a little more. */
const MAX_MESSAGE = 65_548;

/** pcsc-mini never frees a reply buffer, so handles pass theirs on. */
const spareBuffers: ArrayBuffer[] = [];

/** pcsc-mini holds no reference to what its threads use. This keeps it from the collector. */
const open = new Set<CardHandle>();

export type Mode = 'shared' | 'exclusive' | 'direct';

export interface Status {
  atr: Uint8Array;
  protocol?: number;
}

/** One PC/SC card handle. It takes one call at a time, and its failures are pcsc-mini's own. */
export class CardHandle {
  /** The handle lives inside its client. One client each, as a client can leak its four slots. */
  readonly client: Client = loadNative().addon.newClient();
  readonly #reply = spareBuffers.pop() ?? new ArrayBuffer(MAX_MESSAGE);
  readonly #command = new Uint8Array(MAX_MESSAGE);
  readonly #mode: Mode;
  #card!: Card;
  /** What the caller was told of the card. */
  #status?: Status;
  /** Until it is used, a handle loses nothing when another program resets the card. */
  #survivesReset = true;

  static async open(reader: string, mode: Mode): Promise<CardHandle> {
    const handle = new CardHandle(mode);
    open.add(handle);
    try {
      handle.#card = await handle.#connect(reader);
      return handle;
    } catch (error) {
      handle.#dispose();
      throw error;
    }
  }

  private constructor(mode: Mode) {
    this.#mode = mode;
  }

  get direct(): boolean {
    return this.#mode === 'direct';
  }

  /** Fails if the card has been removed, or was reset after it had been used. */
  async status(): Promise<Status> {
    this.#status = await this.#retryAfterReset(() => this.#readStatus());
    return this.#status;
  }

  transmit(command: Uint8Array): Promise<Uint8Array> {
    // A direct handle has no protocol. pcsc-lite takes that for T=0, whereas libccid can refuse raw.
    const raw = this.direct && process.platform === 'win32';
    const protocol = raw ? loadNative().addon.Protocol.RAW : undefined;
    return this.#use(() =>
      this.#send(command, (bytes) => this.#card.transmit(protocol, bytes, this.#reply)),
    );
  }

  control(code: number, body: Uint8Array): Promise<Uint8Array> {
    return this.#send(body, (bytes) => this.#card.control(code, bytes, this.#reply));
  }

  /** Begins a transaction, and returns what ends it. */
  async begin(): Promise<() => Promise<void>> {
    const transaction = await this.#use(() => this.#card.transaction());
    return () => transaction.end(loadNative().addon.CardDisposition.LEAVE);
  }

  async close(card: 'LEAVE' | 'UNPOWER'): Promise<void> {
    const { CardDisposition } = loadNative().addon;
    try {
      await this.#card.disconnect(CardDisposition[card]);
    } catch (error) {
      // A handle left open would keep its lock and its share of the card.
      await this.#card.disconnect(CardDisposition.LEAVE).catch(() => {});
      throw error;
    } finally {
      this.#dispose();
    }
  }

  async #connect(reader: string): Promise<Card> {
    const { CardMode, Protocol } = loadNative().addon;
    if (!this.direct) return this.client.connect(reader, this.#cardMode);
    try {
      return await this.client.connect(reader, CardMode.DIRECT, Protocol.UNSET);
    } catch (error) {
      // macOS has been seen to want a protocol even here.
      if (!/^(ProtoMismatch|InvalidValue|InvalidParameter)$/.test(nativeCode(error))) throw error;
      return this.client.connect(reader, CardMode.DIRECT, Protocol.ANY);
    }
  }

  get #cardMode(): CardMode {
    const { SHARED, EXCLUSIVE } = loadNative().addon.CardMode;
    return this.#mode === 'shared' ? SHARED : EXCLUSIVE;
  }

  async #readStatus(): Promise<Status> {
    const { Protocol } = loadNative().addon;
    const atr = new Uint8Array((await this.#card.state()).atr);
    const protocol = [Protocol.T0, Protocol.T1].indexOf(this.#card.protocol());
    return protocol < 0 ? { atr } : { atr, protocol };
  }

  async #use<T>(call: () => Promise<T>): Promise<T> {
    try {
      return await this.#retryAfterReset(call);
    } finally {
      this.#survivesReset = false;
    }
  }

  /**
   * Windows probes each new card and resets it, so an unused handle connects again, once. PC/SC
   * reports a reset before it sends anything, so no command goes out twice.
   */
  async #retryAfterReset<T>(call: () => Promise<T>): Promise<T> {
    try {
      return await call();
    } catch (error) {
      if (nativeCode(error) !== 'ResetCard' || !this.#survivesReset || this.direct) throw error;
      this.#survivesReset = false;
      await this.#card.reconnect(this.#cardMode, loadNative().addon.CardDisposition.LEAVE);
      // Some cards answer a warm reset differently, and the caller's ATR would then be wrong.
      const { atr, protocol } = await this.#readStatus();
      const known = this.#status;
      if (known && !(equalBytes(atr, known.atr) && protocol === known.protocol)) throw error;
      return call();
    }
  }

  /** Both buffers are wiped afterwards, as either may hold a secret. */
  async #send(
    bytes: Uint8Array,
    call: (bytes: Uint8Array) => Promise<Uint8Array>,
  ): Promise<Uint8Array> {
    if (bytes.length > MAX_MESSAGE) {
      throw new Acr3901Error(
        'UNSUPPORTED',
        `PC/SC carries at most ${MAX_MESSAGE} bytes, not ${bytes.length}. Send the data in parts.`,
      );
    }
    const command = this.#command.subarray(0, bytes.length);
    command.set(bytes);
    try {
      const reply = await call(command);
      const copy = reply.slice();
      reply.fill(0);
      return copy;
    } finally {
      command.fill(0);
    }
  }

  #dispose(): void {
    if (open.delete(this)) spareBuffers.push(this.#reply);
  }
}
