import { concatBytes, toHex } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import type { AnyOptions, Progress } from './options.js';

/** What the reader must be told before it can talk to a chip. */
export interface Selection {
  type: number;
  pageSize?: number;
}

/** What we last did to a card. Others may have reset it since, so it never justifies a risk. */
export interface CardState {
  selection?: Selection;
  /** Codes, passwords and authentication accepted since the last select. */
  granted: Set<string>;
}

export interface Answer {
  data: Uint8Array;
  sw: number;
}

/** A pseudo-APDU. A number as `body` is the length of the answer. */
export function command(ins: number, p1p2: number, body: ArrayLike<number> | number): Uint8Array {
  const head = [0xff, ins, p1p2 >> 8, p1p2 & 0xff];
  return typeof body === 'number'
    ? concatBytes(head, [body])
    : concatBytes(head, [body.length], body);
}

export function unexpectedStatus(apdu: Uint8Array, sw: number): Acr3901Error {
  return new Acr3901Error(
    'CARD_STATUS',
    `The reader answered ${toHex([sw >> 8, sw & 0xff], ' ')} to command ` +
      `${toHex(apdu.subarray(0, 2), ' ')}. Check the card's model and that it is fully inserted.`,
    { sw },
  );
}

export const aborted = (cause: unknown): Acr3901Error =>
  new Acr3901Error('ABORTED', 'The memory card operation was aborted.', { cause });

/** The exchanges of one call, and how far they have got. Nothing here is ever sent again. */
export class Operation {
  /** True from sending a command that changes the card until its effect has been seen. */
  outcomeUnknown = false;
  /** Set during a write: the first byte not yet verified, and how many were. */
  position?: { address: number; written: number };
  /** What a failure at this point leaves behind, if that needs saying. */
  warning?: string;
  /** The password last accepted within this transaction, where nobody else can have displaced it. */
  password?: string;

  constructor(
    private readonly channel: ApduChannel,
    readonly options: AnyOptions,
    /** The next command selects this first, if the reader has another. */
    public selection: Selection,
    readonly state: CardState,
  ) {}

  get granted(): Set<string> {
    if (this.state.selection !== this.selection) this.state.granted.clear();
    return this.state.granted;
  }

  /** Selects the card type. The reader cycles the power, so the chip forgets every code. */
  async select(): Promise<void> {
    const { type, pageSize } = this.selection;
    this.state.granted.clear();
    this.state.selection = undefined;
    const commands = [command(0xa4, 0, [type])];
    if (pageSize) commands.push(command(0x01, 0, [Math.log2(pageSize)]));
    for (const apdu of commands) {
      const { sw } = await this.#exchange(apdu, false);
      if (sw !== 0x9000) throw unexpectedStatus(apdu, sw);
    }
    this.state.selection = this.selection;
  }

  async ensureSelected(): Promise<void> {
    if (this.state.selection !== this.selection) await this.select();
  }

  /** Sends a command that changes nothing. Some readers add `trailer` bytes, which are dropped. */
  async fetch(apdu: Uint8Array, length: number, trailer = 0): Promise<Uint8Array> {
    const { data, sw } = await this.send(apdu, false);
    if (sw !== 0x9000) throw unexpectedStatus(apdu, sw);
    if (data.length === length || data.length === length + trailer) return data.slice(0, length);
    throw new Acr3901Error(
      'PROTOCOL',
      `The reader gave ${data.length} bytes where ${length} were asked for. Check the card's model.`,
    );
  }

  /** Sends a command that changes the card. `90 00` proves nothing: the caller reads back. */
  async change(apdu: Uint8Array): Promise<void> {
    const { sw } = await this.send(apdu, true);
    if (sw !== 0x9000) throw unexpectedStatus(apdu, sw);
  }

  async send(apdu: Uint8Array, changesCard: boolean): Promise<Answer> {
    await this.ensureSelected();
    return this.#exchange(apdu, changesCard);
  }

  report(progress: Progress): void {
    try {
      this.options.onProgress?.(progress);
    } catch (cause) {
      throw new Acr3901Error('ABORTED', 'The onProgress callback threw.', { cause });
    }
  }

  async #exchange(apdu: Uint8Array, changesCard: boolean): Promise<Answer> {
    const { signal } = this.options;
    if (signal?.aborted) throw aborted(signal.reason);
    const wasUnknown = this.outcomeUnknown;
    this.outcomeUnknown ||= changesCard;
    let reply: Uint8Array;
    try {
      reply = new Uint8Array(await this.channel.exchange(apdu));
    } catch (error) {
      if (error instanceof Acr3901Error && error.outcomeUnknown === false) {
        this.outcomeUnknown = wasUnknown;
      }
      // The channel may come back with the card freshly powered.
      if (!signal?.aborted) this.state.selection = undefined;
      throw error;
    }
    if (reply.length < 2) {
      throw new Acr3901Error('PROTOCOL', 'The reader answered without a status word.');
    }
    const end = reply.length - 2;
    return { data: reply.subarray(0, end), sw: (reply[end] << 8) | reply[end + 1] };
  }
}
