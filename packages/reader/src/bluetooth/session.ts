import { seal, unseal } from '@acr3901/auth';
import { BLUETOOTH_COMMANDS, type BluetoothCommand, decodeBluetoothReply } from '@acr3901/ccid';
import {
  decodeFrame,
  encodeFrame,
  equalBytes,
  type Frame,
  FrameAssembler,
  fragment,
} from '@acr3901/codec';
import { Acr3901Error, type GattLink, type SlotCall } from '@acr3901/types';
import { disconnected, hasCode, ignore } from '../errors.js';
import { bestEffort } from '../timers.js';
import type { Tracer } from '../trace.js';

interface Pending {
  command: BluetoothCommand;
  call: SlotCall;
  packets: Uint8Array[];
  resolve(payload: Uint8Array): void;
  reject(error: Acr3901Error): void;
}

/**
 * Commands and replies on one link. Replies carry no sequence number, so anything that leaves
 * their order in doubt ends the link.
 */
export class Session {
  readonly closed: Promise<Error | undefined>;
  /** Why the session ended itself. */
  fault?: Acr3901Error;
  /** Whether the last packet of the latest command has been handed to the link. */
  sentWhole?: boolean;
  readonly #link: GattLink;
  readonly #tracer: Tracer;
  readonly #packetDelay?: number;
  readonly #assembler = new FrameAssembler();
  #key?: Uint8Array;
  #pending?: Pending;
  /** The frame that answered the last command. */
  #answer: Uint8Array = new Uint8Array();
  #ended?: Acr3901Error;
  #announce!: (cause?: Error) => void;

  constructor(link: GattLink, tracer: Tracer, packetDelay?: number) {
    this.#link = link;
    this.#tracer = tracer;
    this.#packetDelay = packetDelay;
    this.closed = new Promise((resolve) => {
      this.#announce = resolve;
    });
    link.closed.then((cause) => this.#end(cause));
  }

  listen(): Promise<void> {
    return this.#link.subscribe('response', (packet) => {
      if (this.#ended) return;
      this.#tracer.emit('packet', 'in', 'notify', packet);
      try {
        for (const frame of this.#assembler.push(packet)) this.#receive(frame);
      } catch (error) {
        this.fault = error as Acr3901Error;
        this.#end(this.fault);
      }
    });
  }

  /** From here on, commands are encrypted and so must their replies be. */
  encryptWith(sessionKey: Uint8Array): void {
    this.#key = sessionKey;
  }

  async request(
    command: BluetoothCommand,
    call: SlotCall,
    payload: Uint8Array = new Uint8Array(),
  ): Promise<Uint8Array> {
    this.sentWhole = false;
    if (this.#ended) throw this.#ended;
    const frame = { type: BLUETOOTH_COMMANDS[command].type, payload };
    const packets = fragment(encodeFrame(this.#key ? seal(this.#key, frame) : frame));
    const reply = new Promise<Uint8Array>((resolve, reject) => {
      this.#pending = { command, call, packets, resolve, reject };
    });
    reply.catch(ignore);
    this.#trace('out', command, frame);
    this.#assembler.reset();
    try {
      for (const packet of packets) {
        if (this.#packetDelay) await bestEffort(() => reply, this.#packetDelay);
        if (this.#ended) break;
        call.restartTimer();
        this.#tracer.emit('packet', 'out', 'write', packet);
        this.sentWhole = packet === packets.at(-1);
        await this.#link.write(packet);
      }
    } catch (error) {
      this.#end(error as Error);
    }
    return reply;
  }

  close(): Promise<void> {
    this.#end();
    return this.#link.close();
  }

  #receive(bytes: Uint8Array): void {
    const outer = decodeFrame(bytes);
    const inner = this.#key && unseal(this.#key, outer);
    const frame = inner ?? outer;
    const reply = decodeBluetoothReply(frame);
    const summary = reply.kind === 'reply' ? `${reply.to} reply` : reply.kind;
    this.#trace('in', summary, frame);

    if (
      reply.kind === 'error' &&
      hasCode(reply.error, 'AUTH_REQUIRED', 'AUTH_FAILED', 'READER_LOCKED')
    ) {
      throw reply.error;
    }
    const pending = this.#pending;
    if (reply.kind === 'unknown') return;
    if (reply.kind === 'timeExtension') {
      pending?.call.restartTimer(reply.multiplier);
      return;
    }
    // A mere copy does no harm. Any other reply too many shows that an earlier one was misplaced.
    if (!pending && (!inner || equalBytes(bytes, this.#answer))) return;
    if (pending && reply.kind === 'error') {
      // A reader that has lost track of a frame may refuse each of its packets in turn.
      const misframed = Number(reply.error.readerCode) < 3 && pending.packets.length > 1;
      if (misframed || !this.sentWhole) throw reply.error;
      pending.reject(reply.error);
    } else if (
      reply.kind === 'reply' &&
      reply.to === pending?.command &&
      this.sentWhole &&
      (inner || !this.#key)
    ) {
      pending.resolve(reply.payload);
    } else throw new Acr3901Error('PROTOCOL', 'A reply is out of order or not encrypted.');
    this.#pending = undefined;
    this.#answer = bytes;
  }

  #trace(direction: 'in' | 'out', summary: string, frame: Frame): void {
    if (this.#tracer.listener)
      this.#tracer.emit('frame', direction, summary, encodeFrame(frame), [frame.type]);
  }

  #end(cause?: Error): void {
    if (this.#ended) return;
    this.#ended = this.fault ?? disconnected(cause);
    this.#key = undefined;
    // First, so that the Reader ends the calls itself and says whose outcome is unknown.
    this.#announce(cause);
    this.#pending?.reject(this.#ended);
  }
}
