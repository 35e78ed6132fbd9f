import { decodeUsbReply, type UsbCommand, type UsbReply } from '@acr3901/ccid';
import { CcidAssembler, type CcidMessage, encodeCcidMessage, equalBytes } from '@acr3901/codec';
import { Acr3901Error, type UsbLink } from '@acr3901/types';
import { startTimer } from '@acr3901-internal/async/timers';
import { disconnected, ignore } from '../errors.js';
import type { DriverCall, DriverListener } from '../link/driver.js';
import type { Traces } from '../trace.js';

interface Pending {
  command: UsbCommand;
  seq: number;
  strays: number;
  call: DriverCall;
  resolve(reply: UsbReply): void;
  reject(error: Acr3901Error): void;
}

const MAX_STRAYS = 10;
const HEADER = 10;
const REPLUG = 'If it keeps happening, unplug the reader and plug it in again.';

const isNextPart = ({ specific }: UsbCommand): boolean => specific[1] === 0x10;

/** Whether a transfer is exactly one short reply with this bSeq, and so not the rest of another. */
const isWholeReply = (transfer: Uint8Array, seq: number): boolean =>
  transfer[0] >> 2 === 0x20 &&
  equalBytes(transfer.subarray(1, 7), Uint8Array.of(transfer.length - HEADER, 0, 0, 0, 0, seq));

/** The bulk endpoints: one command at a time, matched to its reply by bSeq. */
export class Pipe {
  readonly #link: UsbLink;
  readonly #traces: Traces;
  readonly #assembler: CcidAssembler;
  #nextSeq = 0;
  /** Whether a command was abandoned, and no whole message has come since. */
  #isOutOfStep = false;
  #pending?: Pending;
  /** The last reply, if it was a further part of a chained response. */
  #part?: CcidMessage;
  /** Whether the reader has answered that request again, with the part after it. */
  #skipped = false;
  #endPause?: (error: Acr3901Error) => void;
  #ended?: Acr3901Error;
  #onEnd: DriverListener['ended'] = ignore;
  #onLateReply: (seq: number) => void = ignore;

  constructor(link: UsbLink, maxMessageLength: number, traces: Traces) {
    this.#link = link;
    this.#traces = traces;
    this.#assembler = new CcidAssembler(maxMessageLength);
  }

  listen(onEnd: DriverListener['ended']): Promise<void> {
    this.#onEnd = onEnd;
    this.#link.closed.then((cause) => this.#end(cause));
    return this.#link.subscribe('bulk', (transfer) => {
      try {
        if (this.#isOutOfStep && this.#pending && isWholeReply(transfer, this.#pending.seq)) {
          this.#assembler.reset();
        }
        const message = this.#assembler.push(transfer);
        if (message) this.#receive(message);
      } catch (error) {
        const { code, problem, remedy = REPLUG } = error as Acr3901Error;
        this.abandon(new Acr3901Error(code, problem, { remedy, outcomeUnknown: true }));
      }
    });
  }

  /** Tells of each reply to a command other than the pending one, until the result is called. */
  watchLateReplies(listener: (seq: number) => void): () => void {
    this.#onLateReply = listener;
    return () => {
      this.#onLateReply = ignore;
    };
  }

  /** Resolves with the final reply, failed or not. `wtx` stretches the first wait. */
  request(command: UsbCommand, call: DriverCall, wtx?: number): Promise<UsbReply> {
    return new Promise((resolve, reject) => {
      const seq = this.#nextSeq;
      this.#nextSeq = (seq + 1) & 0xff;
      if (this.#ended) throw this.#ended;
      // The last command was answered, so whatever came after that is junk.
      if (!this.#isOutOfStep) this.#assembler.reset();
      const pending = { command, seq, strays: 0, call, resolve, reject };
      this.#pending = pending;
      call.timer.restartTimer(wtx);
      // The command's time limit may have run out just now.
      if (this.#pending !== pending) return;
      const bytes = encodeCcidMessage({ ...command, seq });
      call.trace?.('frame', 'out', command.name, bytes, [command.type]);
      this.#link.write(bytes).catch((error) => this.#end(error));
    });
  }

  /** Waits between two commands. Like a command, it fails when abandoned. */
  pause(ms: number): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#ended) throw this.#ended;
      const timer = startTimer(ms, resolve);
      this.#endPause = (error) => {
        clearTimeout(timer);
        reject(error);
      };
    });
  }

  /** Gives up on the pending command. Its reply, if it still comes, has a stale bSeq. */
  abandon(error: Acr3901Error): void {
    // The rest of a part-read reply may still come, but is waited for only once.
    if (this.#isOutOfStep) this.#assembler.reset();
    this.#isOutOfStep = true;
    this.#endPause?.(error);
    this.#pending?.reject(error);
    this.#pending = this.#endPause = this.#part = undefined;
  }

  close(): Promise<void> {
    this.#end();
    return this.#link.close();
  }

  #receive(message: CcidMessage): void {
    const pending = this.#pending;
    this.#isOutOfStep = false;
    if (!pending || message.seq !== pending.seq || message.slot !== 0) {
      // Without its bytes: it may be the answer to a secret command.
      this.#traces.public?.('frame', 'in', 'stale reply', [message.type]);
      this.#onLateReply(message.seq);
      if (message.seq === this.#part?.seq && !equalBytes(message.data, this.#part.data)) {
        this.#skipped = true;
      }
      if (pending && ++pending.strays >= MAX_STRAYS) {
        throw new Acr3901Error('PROTOCOL', 'The reader keeps answering other commands.');
      }
      return;
    }
    const reply = decodeUsbReply(message);
    const summary = reply.outcome === 'done' ? reply.name : `${reply.name} ${reply.outcome}`;
    pending.call.trace?.('frame', 'in', summary, encodeCcidMessage(message), [message.type]);
    if (reply.outcome === 'timeExtension') {
      pending.call.timer.restartTimer(reply.error || 1);
      return;
    }
    // Readers report a failure with any reply type.
    if (reply.outcome === 'done' && reply.name !== pending.command.reply) {
      throw new Acr3901Error(
        'PROTOCOL',
        `The reader answered ${pending.command.name} with ${reply.name}.`,
      );
    }
    if (this.#skipped && isNextPart(pending.command)) {
      throw new Acr3901Error('PROTOCOL', 'The reader skipped a part of a chained response.');
    }
    this.#skipped = false;
    this.#part = isNextPart(pending.command) ? message : undefined;
    this.#pending = undefined;
    pending.resolve(reply);
  }

  #end(cause?: Error): void {
    if (this.#ended) return;
    this.#ended = disconnected(cause);
    this.#onEnd(cause);
    this.abandon(this.#ended);
  }
}
