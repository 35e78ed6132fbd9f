import { setTimeout as sleep } from 'node:timers/promises';
import { toHex } from '@acr3901/codec';
import type { Card, Reader } from '@acr3901/reader';
import { Acr3901Error, hasCode } from '@acr3901/types';
import type { Request, VpcdLink } from './vpcd.js';

/** pcscd looks every 400 ms, and takes a card that is back sooner for one that never left. */
const MIN_ABSENCE = 1000;
const VPCD_RETRY = 500;
const FIRST_READER_RETRY = 1000;
const LAST_READER_RETRY = 10_000;
/** A card that fails this many power-ons in a row is left alone until the slot changes. */
const MAX_POWER_ONS = 3;
/** To vpcd an empty ATR means no card. This is the shortest valid one. */
const MUTE_CARD_ATR = Uint8Array.of(0x3b, 0x00);

interface BridgeSettings {
  dial(): Promise<VpcdLink>;
  report(event: BridgeEvent): void;
  signal: AbortSignal;
  memoryCard?: boolean;
}

export interface BridgeEvent {
  /** `waiting` is for the reader, a card or vpcd, and is not repeated while its cause stays. */
  event: 'offered' | 'withdrawn' | 'waiting';
  message: string;
  /** With `offered`, in hex. */
  atr?: string;
  /** The failure that `message` tells of, if it is one. */
  error?: Error;
}

/** No wait would mend these. */
const isFinal = (error: unknown): boolean =>
  hasCode(error, 'AUTH_FAILED', 'READER_LOCKED') ||
  (hasCode(error, 'DISCONNECTED') && error.reason === 'closed');

/**
 * Offers a reader's card to vpcd. The TCP connection is the card's presence, and hanging up is
 * also the only way to tell programs that an APDU failed or that their session is gone.
 */
export class Bridge {
  readonly #reader: Reader;
  readonly #options: BridgeSettings;
  /** Known while the card in the reader is the one that gave it. */
  #atr?: Uint8Array;
  #card?: Card;
  /** Whether the card may have had an APDU since power-on, as one that is live at the start may. */
  #used = true;
  /** pcscd's view: programs may have a session. */
  #powered = false;
  #asleep = false;
  #link?: VpcdLink;
  #lastMessage?: string;
  #wake?: () => void;

  constructor(reader: Reader, options: BridgeSettings) {
    this.#reader = reader;
    this.#options = options;
  }

  /** Resolves once the signal fires. Rejects if the reader refuses the key, or is found closed. */
  async run(): Promise<void> {
    const { signal } = this.#options;
    const stopListening = this.#listen();
    try {
      while (!signal.aborted) {
        const link = await this.#dial(await this.#findCard());
        if (!link) continue;
        await this.#serve(link);
        await sleep(MIN_ABSENCE, undefined, { signal });
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      stopListening();
    }
  }

  #listen(): () => void {
    const reader = this.#reader;
    const { signal } = this.#options;
    const stop = (): void => this.#withdraw('The bridge is stopping.');
    signal.addEventListener('abort', stop);
    const stops = [
      () => signal.removeEventListener('abort', stop),
      reader.on('cardInserted', () => this.#wake?.()),
      reader.on('slotChanged', () => this.#wake?.()),
      reader.on('cardRemoved', () => this.#withdraw('The card was removed.')),
      reader.on('sleep', () => {
        this.#asleep = true;
        this.#card = undefined;
        if (this.#powered) this.#withdraw('The reader fell asleep, which ends the card session.');
      }),
      reader.on('disconnected', () => {
        this.#card = undefined;
        // A sleeping reader may drop the link. The next power-on connects again.
        if (!this.#asleep || !this.#atr) this.#withdraw('The link to the reader was lost.');
      }),
    ];
    return () => {
      for (const stopOne of stops) stopOne();
    };
  }

  /** Waits for the reader and a card. vpcd wants the ATR before it asks for power. */
  async #findCard(): Promise<Uint8Array> {
    const { signal } = this.#options;
    for (let failures = 0; ; ) {
      signal.throwIfAborted();
      const changed = new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      try {
        return await this.#powerOn();
      } catch (error) {
        if (signal.aborted || isFinal(error)) throw error;
        this.#report('waiting', error as Error);
        const isMute = ++failures >= MAX_POWER_ONS && hasCode(error, 'READER_ERROR');
        if (isMute || hasCode(error, 'NO_CARD')) {
          // Asking again would keep the reader awake.
          await changed;
          failures = 0;
        } else {
          const delay = Math.min(FIRST_READER_RETRY * 2 ** (failures - 1), LAST_READER_RETRY);
          await sleep(delay, undefined, { signal });
        }
      }
    }
  }

  /** Waits for vpcd, for as long as the card that gave `atr` stays. */
  async #dial(atr: Uint8Array): Promise<VpcdLink | undefined> {
    const { dial, signal } = this.#options;
    while (this.#atr === atr) {
      try {
        const link = await dial();
        if (this.#atr === atr) return link;
        link.hangUp();
      } catch (error) {
        signal.throwIfAborted();
        this.#report('waiting', error as Error);
        await sleep(VPCD_RETRY, undefined, { signal });
      }
    }
    return undefined;
  }

  async #serve(link: VpcdLink): Promise<void> {
    this.#link = link;
    try {
      // Until vpcd speaks, the connection may be queued behind another card's.
      let request = await link.next();
      if (request) this.#report('offered', 'The card is offered to PC/SC.', this.#atr);
      for (; request; request = await link.next()) await this.#handle(link, request);
      this.#withdraw('vpcd closed the connection.');
    } catch (error) {
      this.#withdraw(error as Error);
      if (isFinal(error)) throw error;
    }
    // The next program must not find a PIN verified. If this fails, the next power-on resets.
    await this.#powerOff().catch(() => {});
  }

  async #handle(link: VpcdLink, request: Request): Promise<void> {
    if (request === 'atr') {
      if (this.#atr) link.answer(this.#atr);
    } else if (request === 'off') {
      await this.#powerOff();
    } else if (request === 'on' || request === 'reset') {
      await this.#powerOn();
      this.#powered = link === this.#link;
    } else if (this.#powered && this.#card) {
      this.#used = true;
      link.answer(await this.#card.exchange(request, { signal: this.#options.signal }));
    } else {
      // pcscd missed a removal, and the APDU belongs to a session that is gone.
      throw new Acr3901Error('CARD_REMOVED', 'An APDU came for a card that is not powered.');
    }
  }

  /** Leaves a card that has had no APDU since it was powered, and returns its ATR. */
  async #powerOn(): Promise<Uint8Array> {
    const { signal, memoryCard } = this.#options;
    this.#asleep = false;
    const connect = (): Promise<Card> => this.#reader.connect({ signal, memoryCard });
    if (this.#used) {
      this.#card = await connect();
      await this.#powerOff();
    }
    const card = await connect();
    this.#card = card;
    this.#atr = card.atr.length > 0 ? card.atr : MUTE_CARD_ATR;
    return this.#atr;
  }

  async #powerOff(): Promise<void> {
    this.#powered = false;
    await this.#card?.disconnect({ signal: this.#options.signal });
    this.#card = undefined;
    this.#used = false;
  }

  #withdraw(reason: string | Error): void {
    this.#atr = undefined;
    this.#powered = false;
    this.#wake?.();
    if (!this.#link) return;
    this.#link.hangUp();
    this.#link = undefined;
    this.#report('withdrawn', reason);
  }

  #report(event: BridgeEvent['event'], reason: string | Error, atr?: Uint8Array): void {
    const details =
      typeof reason === 'string' ? { message: reason } : { message: reason.message, error: reason };
    const { message } = details;
    if (event === 'waiting' && message === this.#lastMessage) return;
    this.#lastMessage = message;
    this.#options.report({ event, ...details, ...(atr && { atr: toHex(atr) }) });
  }
}
