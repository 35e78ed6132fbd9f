import {
  Acr3901Error,
  type PowerOptions,
  type Presence,
  type Slot,
  type SlotEvent,
} from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';
import { sleep } from '@acr3901-internal/async/timers';
import { wait } from '@acr3901-internal/async/wait';
import { CardHandle } from './card-handle.js';
import { cardGone, connectFailure, isMute, nativeCode, readerGone, translate } from './errors.js';
import { sendEscape, shortApdusOnly } from './features.js';
import type { Monitor } from './monitor.js';

const MAX_SHORT_APDU = 261;
const CLOSE_TIMEOUT = 2000;
/** pcscd looks at a slot every 400 ms, and not while a command is under way. */
const REMOVAL_DELAY = 1000;
/** Windows and macOS connect to each new card to see what it is, and may hold it for this long. */
const PROBE_TIME = 3000;
const RETRY_DELAY = 100;

/** By reader, the work of slots that have ended, which may still have to power the card down. */
const pendingCloses = new Map<string, Promise<unknown>>();

const ignore = (): void => {};

/** One PC/SC reader. A card handle that has been used lasts for one power cycle. */
export class PcscSlot implements Slot {
  readonly name: string;
  readonly hidesTimeExtensions = true;
  readonly closed: Promise<Error | undefined>;
  readonly #monitor: Monitor;
  readonly #exclusive: boolean;
  #resolveClosed: (cause?: Error) => void = ignore;
  #listener: (event: SlotEvent) => void = ignore;
  #onRemoval: () => void = ignore;
  #card?: CardHandle;
  #present: boolean;
  #ended?: Acr3901Error;
  /** A card that is in at the start may have come just before. */
  #insertedAt = performance.now();
  readonly #mutex = new Mutex();
  #queued = 0;

  constructor(
    readonly id: string,
    monitor: Monitor,
    exclusive: boolean,
  ) {
    this.name = id;
    this.#monitor = monitor;
    this.#exclusive = exclusive;
    this.#present = monitor.readers.get(id) === true;
    this.closed = new Promise((resolve) => {
      this.#resolveClosed = resolve;
    });
    monitor.onFailure = (cause) =>
      this.#end(new Acr3901Error('DISCONNECTED', cause.problem, { cause, remedy: cause.remedy }));
    monitor.onChange = (name, card) => {
      if (name !== id) return;
      if (card === undefined) this.#end(readerGone());
      else this.#setPresent(card);
    };
  }

  get [Symbol.toStringTag](): string {
    return 'Slot';
  }

  subscribe(listener: (event: SlotEvent) => void): void {
    this.#listener = listener;
  }

  powerOn({ memoryCard, voltage }: PowerOptions): Promise<{ atr: Uint8Array; protocol?: number }> {
    const earlier = pendingCloses.get(this.id);
    return this.#run(async () => {
      if (voltage !== undefined) {
        throw new Acr3901Error(
          'UNSUPPORTED',
          'PC/SC leaves the voltage to the driver. Leave the option out, or use raw USB.',
        );
      }
      await this.#release('UNPOWER');
      await earlier;
      const card = await this.#connect(memoryCard === true);
      this.#card = card;
      const status = card.direct ? { atr: new Uint8Array() } : await card.status();
      // The monitor may be a moment behind.
      this.#setPresent(true);
      return status;
    });
  }

  powerOff(): Promise<void> {
    return this.#run(() => this.#release('UNPOWER'));
  }

  presence(): Promise<Presence> {
    return this.#run(async () => {
      await this.#checkCard();
      if (this.#card) return 'powered';
      return this.#present ? 'present' : 'absent';
    });
  }

  exchange(command: Uint8Array): Promise<Uint8Array> {
    return this.#run(async () => {
      const card = this.#poweredCard();
      const extended = command.length > (command[4] === 0 ? 6 : MAX_SHORT_APDU);
      if (extended && (await shortApdusOnly(card))) {
        throw new Acr3901Error(
          'UNSUPPORTED',
          `This reader carries only short APDUs, of ${MAX_SHORT_APDU} bytes at most. ` +
            'Send the data in parts.',
        );
      }
      try {
        const reply = await card.transmit(command);
        if (reply.length >= 2) return reply;
        // Some drivers report a card that left in mid-command as an empty success.
        throw new Acr3901Error(
          'PROTOCOL',
          'PC/SC returned an answer with no status word. Connect to the card again.',
          { outcomeUnknown: true },
        );
      } catch (cause) {
        const error = translate(cause, true);
        // Nobody knows what state the card and the driver's protocol are in.
        if (error.outcomeUnknown && /^(READER_ERROR|PROTOCOL)$/.test(error.code)) {
          await this.#throwIfRemoved(cause);
          await this.#dropCard('UNPOWER');
        }
        throw error;
      }
    });
  }

  escape(body: Uint8Array): Promise<Uint8Array> {
    return this.#run(async () => {
      await this.#checkCard();
      if (this.#card) return sendEscape(this.#card, body);
      const direct = await CardHandle.open(this.id, 'direct');
      try {
        return await sendEscape(direct, body);
      } finally {
        await direct.close('LEAVE').catch(ignore);
      }
    });
  }

  lock(): Promise<() => Promise<void>> {
    return this.#run(async () => {
      const card = this.#poweredCard();
      const end = await card.begin();
      // Closing a handle ends its transaction too. The work is done, so a failure is not its own.
      return () =>
        this.#run(async () => {
          if (this.#card === card) await end().catch(() => this.#dropCard('LEAVE'));
        }).catch(ignore);
    });
  }

  async close(): Promise<void> {
    // A PC/SC call cannot be cancelled, so one that is stuck is not waited for.
    const idle = this.#queued === 0;
    this.#end();
    if (idle) await wait(this.#mutex.idle, 'Closing', { timeout: CLOSE_TIMEOUT }).catch(ignore);
  }

  async #connect(memoryCard: boolean): Promise<CardHandle> {
    // The monitor may be a moment behind.
    const insertedAt = this.#present ? this.#insertedAt : performance.now();
    while (true) {
      try {
        return await CardHandle.open(this.id, this.#exclusive ? 'exclusive' : 'shared');
      } catch (cause) {
        if (memoryCard && isMute(cause)) return CardHandle.open(this.id, 'direct');
        const isNew = performance.now() - insertedAt < PROBE_TIME;
        if (nativeCode(cause) !== 'SharingViolation' || !isNew) throw connectFailure(cause);
      }
      await sleep(RETRY_DELAY);
      if (this.#ended) throw this.#ended;
    }
  }

  /** Drivers report a card or reader that left in mid-command like any failure, and the cause later. */
  async #throwIfRemoved(cause: unknown): Promise<void> {
    const removed = new Promise<void>((resolve) => {
      this.#onRemoval = resolve;
      if (!this.#present) resolve();
    });
    const gone = Promise.race([removed.then(cardGone), this.closed.then(() => this.#ended)]);
    const error = await wait(gone, 'Checking the slot', { timeout: REMOVAL_DELAY }).catch(ignore);
    if (error) throw new Acr3901Error(error.code, error.message, { cause, outcomeUnknown: true });
  }

  #poweredCard(): CardHandle {
    if (this.#card) return this.#card;
    throw new Acr3901Error('CARD_REMOVED', 'The card is not powered. Connect to it again.');
  }

  /** PC/SC sends no event when another program resets the card. */
  async #checkCard(): Promise<void> {
    await this.#card?.status().catch((error: unknown) => {
      if (translate(error).code !== 'CARD_REMOVED') throw error;
      return this.#dropCard('LEAVE');
    });
  }

  async #dropCard(then: 'LEAVE' | 'UNPOWER'): Promise<void> {
    if (!this.#card) return;
    await this.#release(then).catch(ignore);
    this.#emit('unpowered');
  }

  async #release(then: 'LEAVE' | 'UNPOWER'): Promise<void> {
    const card = this.#card;
    this.#card = undefined;
    await card?.close(then).catch((error: unknown) => {
      if (translate(error).code !== 'CARD_REMOVED') throw error;
    });
  }

  #setPresent(present: boolean): void {
    if (present === this.#present) return;
    this.#present = present;
    if (present) this.#insertedAt = performance.now();
    else {
      this.#onRemoval();
      // The next card may be in another program's hands by the time this runs.
      this.#enqueue(() => this.#release('LEAVE')).catch(ignore);
    }
    this.#emit(present ? 'inserted' : 'removed');
  }

  #emit(event: SlotEvent): void {
    if (!this.#ended) this.#listener(event);
  }

  #end(cause?: Acr3901Error): void {
    if (this.#ended) return;
    this.#ended = cause ?? new Acr3901Error('DISCONNECTED', 'The reader is closed. Open it again.');
    this.#monitor.stop();
    // A verified PIN must not outlive the link.
    this.#enqueue(() => this.#release('UNPOWER')).catch(ignore);
    pendingCloses.set(
      this.id,
      Promise.all([pendingCloses.get(this.id), this.#mutex.idle]).then(ignore),
    );
    this.#resolveClosed(cause);
  }

  /** Runs a call in its turn, and acts on what its failure says about the card and the link. */
  #run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#ended) return Promise.reject(this.#ended);
    return this.#enqueue(async () => {
      if (this.#ended) throw this.#ended;
      try {
        return await work();
      } catch (cause) {
        const error = translate(cause);
        if (error.code === 'DISCONNECTED') this.#end(error);
        if (error.code === 'CARD_REMOVED') await this.#dropCard('LEAVE');
        throw error;
      }
    });
  }

  /** The `Reader` makes one call at a time, but a removal or `close` may come during one. */
  async #enqueue<T>(work: () => Promise<T>): Promise<T> {
    this.#queued++;
    try {
      return await this.#mutex.run(work);
    } finally {
      this.#queued--;
    }
  }
}
