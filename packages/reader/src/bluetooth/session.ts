import { seal, unseal } from '@acr3901/auth';
import {
  BLUETOOTH_COMMANDS,
  type BluetoothCommand,
  type BluetoothReply,
  decodeBluetoothReply,
} from '@acr3901/ccid';
import {
  decodeFrame,
  encodeFrame,
  equalBytes,
  type Frame,
  FrameAssembler,
  fragment,
} from '@acr3901/codec';
import { Acr3901Error, type GattLink } from '@acr3901/types';
import { startTimer, type Timer } from '@acr3901-internal/async/timers';
import { disconnected, hasReaderCode, ignore } from '../errors.js';
import type { DriverCall, DriverListener } from '../link/driver.js';
import type { Trace, Traces } from '../trace.js';

interface Pending {
  readonly command: BluetoothCommand;
  readonly call: DriverCall;
  readonly packets: Uint8Array[];
  /** How many of them have been handed to the link. */
  sent: number;
  resolve(payload: Uint8Array): void;
  reject(error: Acr3901Error): void;
}

type State =
  | { kind: 'plain' }
  | { kind: 'encrypted'; key: Uint8Array }
  | { kind: 'ended'; error: Acr3901Error };

const EMPTY = new Uint8Array();
/** A bad checksum, and a bad length. */
const MISFRAMED = [1, 2];

const outOfTurn = (problem: string): Acr3901Error =>
  new Acr3901Error('PROTOCOL', `${problem}, so the link was closed.`, {
    remedy: 'Connect again. If it keeps happening, move the reader closer.',
  });

/**
 * Commands and replies on one link. Replies carry no sequence number, so anything that leaves
 * their order in doubt ends the link.
 */
export class BluetoothSession {
  readonly #link: GattLink;
  readonly #traces: Traces;
  readonly #packetDelay?: number;
  readonly #assembler = new FrameAssembler();
  #state: State = { kind: 'plain' };
  #pending?: Pending;
  /** The frame that answered the last command. */
  #answer: Uint8Array = EMPTY;
  /** Runs between two packets, if they are paced. */
  #pause?: Timer;
  /** A write that hangs must not keep the end of the link from the caller. */
  #stopWriting: () => void = ignore;
  #hasSentProof = false;
  #onEnd: DriverListener['ended'] = ignore;

  constructor(link: GattLink, traces: Traces, packetDelay?: number) {
    this.#link = link;
    this.#traces = traces;
    this.#packetDelay = packetDelay;
  }

  /** The command whose reply is due. */
  get awaiting(): BluetoothCommand | undefined {
    return this.#pending?.command;
  }

  /** True from just before the reader can have the whole of one, which is what spends an attempt. */
  get hasSentProof(): boolean {
    return this.#hasSentProof;
  }

  listen(onEnd: DriverListener['ended']): Promise<void> {
    this.#onEnd = onEnd;
    this.#link.closed.then((cause) => this.#end(cause));
    return this.#link.subscribe('response', (packet) => {
      if (this.#state.kind === 'ended') return;
      this.#incomingTrace?.('packet', 'in', 'notify', packet);
      try {
        for (const frame of this.#assembler.push(packet)) this.#receive(frame);
      } catch (fault) {
        this.#end(fault as Acr3901Error, fault as Acr3901Error);
      }
    });
  }

  throwIfEnded(): void {
    if (this.#state.kind === 'ended') throw this.#state.error;
  }

  /** From here on, commands are encrypted and so must their replies be. */
  encryptWith(key: Uint8Array): void {
    if (this.#state.kind === 'plain') this.#state = { kind: 'encrypted', key };
  }

  async request(
    command: BluetoothCommand,
    call: DriverCall,
    payload: Uint8Array = EMPTY,
  ): Promise<Uint8Array> {
    const state = this.#state;
    if (state.kind === 'ended') throw state.error;
    const frame = { type: BLUETOOTH_COMMANDS[command].type, payload };
    const packets = fragment(encodeFrame(state.kind === 'plain' ? frame : seal(state.key, frame)));
    let pending!: Pending;
    const reply = new Promise<Uint8Array>((resolve, reject) => {
      pending = { command, call, packets, sent: 0, resolve, reject };
    });
    reply.catch(ignore);
    this.#pending = pending;
    traceFrame(call.trace, 'out', command, frame);
    this.#assembler.reset();
    await new Promise<void>((resolve) => {
      this.#stopWriting = resolve;
      this.#write(pending).then(resolve, (error) => this.#end(error));
    });
    return reply;
  }

  close(): Promise<void> {
    this.#end();
    return this.#link.close();
  }

  /** What no call has asked for may be a late copy of a secret. */
  get #incomingTrace(): Trace | undefined {
    return this.#pending ? this.#pending.call.trace : this.#traces.secret;
  }

  async #write(pending: Pending): Promise<void> {
    const { packets, call } = pending;
    const delay = this.#packetDelay;
    for (const packet of packets) {
      if (delay && this.#state.kind !== 'ended') {
        await new Promise<void>((resolve) => {
          this.#pause = startTimer(delay, resolve);
        });
      }
      if (this.#state.kind === 'ended') return;
      call.timer.restartTimer();
      call.trace?.('packet', 'out', 'write', packet);
      if (++pending.sent === packets.length && pending.command === 'proof')
        this.#hasSentProof = true;
      await this.#link.write(packet);
    }
  }

  /** Throws whatever must end the link. */
  #receive(bytes: Uint8Array): void {
    const state = this.#state;
    const outer = decodeFrame(bytes);
    const inner = state.kind === 'encrypted' ? unseal(state.key, outer) : undefined;
    const reply = decodeBluetoothReply(inner ?? outer);
    const trace = this.#incomingTrace;
    if (trace) traceFrame(trace, 'in', summarise(reply), inner ?? outer);

    const pending = this.#pending;
    if (reply.kind === 'unknown') return;
    if (reply.kind === 'timeExtension') {
      pending?.call.timer.restartTimer(reply.multiplier);
      return;
    }
    if (reply.kind === 'error') checkAuthentication(reply.error, pending);
    if (!pending) {
      // A mere copy does no harm. Any other reply too many shows that an earlier one was misplaced.
      if (!inner || equalBytes(bytes, this.#answer)) return;
      throw outOfTurn('The reader sent a reply when none was due');
    }
    const sentWhole = pending.sent === pending.packets.length;
    if (reply.kind === 'error') {
      // A reader that has lost track of a frame may refuse each of its packets in turn.
      const moreMayFollow = pending.packets.length > 1 && hasReaderCode(reply.error, MISFRAMED);
      if (moreMayFollow || !sentWhole) throw reply.error;
      pending.reject(reply.error);
    } else {
      if (reply.to !== pending.command || !sentWhole) throw outOfTurn('A reply came out of order');
      if (!inner && state.kind !== 'plain') throw outOfTurn('A reply was not encrypted');
      pending.resolve(reply.payload);
    }
    this.#pending = undefined;
    this.#answer = bytes;
  }

  #end(cause?: Error, fault?: Acr3901Error): void {
    if (this.#state.kind === 'ended') return;
    const error = fault ?? disconnected(cause);
    this.#state = { kind: 'ended', error };
    clearTimeout(this.#pause);
    this.#onEnd(cause, fault);
    this.#pending?.reject(error);
    this.#stopWriting();
  }
}

/** Every error about authentication ends the link, but only a handshake's answer judges the key. */
function checkAuthentication(error: Acr3901Error, pending: Pending | undefined): void {
  if (error.code === 'READER_ERROR') return;
  const inHandshake = pending?.command === 'challenge' || pending?.command === 'proof';
  if (inHandshake || error.code === 'AUTH_REQUIRED') throw error;
  throw outOfTurn('A frame read as a verdict on the key when none was due, as a damaged one may');
}

function summarise(reply: BluetoothReply): string {
  return reply.kind === 'reply' ? `${reply.to} reply` : reply.kind;
}

function traceFrame(
  trace: Trace | undefined,
  direction: 'in' | 'out',
  summary: string,
  frame: Frame,
): void {
  trace?.('frame', direction, summary, encodeFrame(frame), [frame.type]);
}
