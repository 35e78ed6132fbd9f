import { concatBytes } from '@acr3901/codec';
import type { UsbLink } from '@acr3901/types';
import { sleep } from '@acr3901-internal/async/timers';
import { wait } from '@acr3901-internal/async/wait';
import { OperationQueue } from '@acr3901-internal/link/operation-queue';
import { bytesOf, type Pipe } from './api.js';
import type { Claim } from './claim.js';
import { isCancelled, isStall, linkError } from './errors.js';

const WRITE_TIME = 5000;
/** A read cannot be cancelled, only left to time out, so this is also how long closing can take. */
const IDLE_TIME = 500;
/** How long a full packet waits for the next, in case no zero-length packet ends the transfer. */
const GAP_TIME = 50;
/** Bounds what is gathered from a device that never sends a short packet. */
const MAX_PACKETS = 64;
/** Lets notifications from before the opening arrive first, so that none is taken for a new event. */
const BACKLOG_TIME = 100;
/** For a native call that overruns its own time-out. */
const GRACE_TIME = 2000;

type Listener = (transfer: Uint8Array) => void;

/** A claimed interface with one read loop for each IN endpoint that has a listener. */
export class ClaimedLink implements UsbLink {
  readonly id: string;
  readonly descriptor: Uint8Array;
  readonly closed: Promise<Error | undefined>;
  readonly #claim: Claim;
  readonly #queue: OperationQueue;
  readonly #listeners = new Map<Pipe, Listener[]>();
  readonly #loops: Promise<void>[] = [];
  #writing: Promise<void> | undefined;

  /** `onEnd` is given a promise that resolves once the interface can be claimed again. */
  constructor(id: string, claim: Claim, onEnd: (released: Promise<void>) => void) {
    this.id = id;
    this.descriptor = claim.descriptor;
    this.#claim = claim;
    this.#queue = new OperationQueue(linkError, () => {
      const released = this.#release();
      onEnd(released);
      return released;
    });
    this.closed = this.#queue.closed;
  }

  get [Symbol.toStringTag](): string {
    return 'UsbLink';
  }

  write(message: Uint8Array): Promise<void> {
    const copy = new Uint8Array(message);
    return this.#queue.run('Writing to the USB reader', WRITE_TIME + GRACE_TIME, () => {
      this.#writing = this.#send(copy);
      return this.#writing;
    });
  }

  async subscribe(to: 'bulk' | 'interrupt', listener: Listener): Promise<void> {
    this.#queue.check();
    const pipe = to === 'bulk' ? this.#claim.bulkIn : this.#claim.interrupt;
    // CCID makes the interrupt endpoint optional.
    if (!pipe) return;
    const earlier = this.#listeners.get(pipe);
    this.#listeners.set(pipe, [...(earlier ?? []), listener]);
    if (earlier) return;
    const loop = this.#readLoop(pipe).catch((cause: unknown) => {
      void this.#queue.end(linkError('Reading from the USB reader', cause));
    });
    this.#loops.push(loop);
    if (to === 'interrupt') await sleep(BACKLOG_TIME);
  }

  close(): Promise<void> {
    return this.#queue.end();
  }

  async #send(message: Uint8Array): Promise<void> {
    const { device, bulkOut } = this.#claim;
    try {
      const sent = await device.transferOut(bulkOut.endpointNumber, message, WRITE_TIME);
      if (sent.status !== 'ok') throw new Error('Stall');
      if (sent.bytesWritten !== message.length) throw new Error('only part of it was sent');
    } catch (cause) {
      await this.#clearStall(bulkOut, cause);
      throw cause;
    }
  }

  /**
   * A read that times out loses the packets it has, so each read asks for one. They are joined
   * again because padding after a message can be told from the next message only by the transfer.
   */
  async #readLoop(pipe: Pipe): Promise<void> {
    let packets: Uint8Array[] = [];
    while (!this.#queue.ended) {
      const packet = await this.#readPacket(pipe, packets.length > 0 ? GAP_TIME : IDLE_TIME);
      if (packet) packets.push(packet);
      const unfinished = pipe.type === 'bulk' && packet?.length === pipe.packetSize;
      if (packets.length === 0 || (unfinished && packets.length < MAX_PACKETS)) continue;
      for (const listener of this.#listeners.get(pipe) ?? []) listener(concatBytes(...packets));
      packets = [];
    }
  }

  async #readPacket(pipe: Pipe, timeout: number): Promise<Uint8Array | undefined> {
    try {
      const { device } = this.#claim;
      return bytesOf(await device.transferIn(pipe.endpointNumber, pipe.packetSize, timeout));
    } catch (cause) {
      if (isCancelled(cause)) return undefined;
      await this.#clearStall(pipe, cause);
      throw cause;
    }
  }

  /** A stall outlasts the link, and would end the next one too. */
  async #clearStall({ direction, endpointNumber }: Pipe, cause: unknown): Promise<void> {
    if (!isStall(cause)) return;
    await this.#claim.device.clearHalt(direction, endpointNumber).catch(() => {});
  }

  /** A transfer still pending would hold the interface, and swallow the next link's reply. */
  async #release(): Promise<void> {
    this.#listeners.clear();
    const what = 'Closing the USB reader';
    const transfers = Promise.allSettled([...this.#loops, this.#writing]);
    await wait(transfers, what, { timeout: WRITE_TIME + GRACE_TIME }).catch(() => {});
    await wait(this.#claim.release(), what, { timeout: GRACE_TIME }).catch(() => {});
  }
}
