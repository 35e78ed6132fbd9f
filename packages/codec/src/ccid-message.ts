import { Acr3901Error } from '@acr3901/types';
import { concatBytes } from './bytes.js';

/** A USB CCID bulk message. */
export interface CcidMessage {
  type: number;
  slot: number;
  seq: number;
  /** Header bytes 7 to 9. In a reply, the first two are bStatus and bError. */
  specific: readonly [number, number, number];
  data: Uint8Array;
}

const HEADER = 10;

function dataLength(bytes: Uint8Array): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(1, true);
}

/** A message's bytes: the 10-byte header, and then the data. */
export function encodeCcidMessage({ type, slot, seq, specific, data }: CcidMessage): Uint8Array {
  const bytes = concatBytes([type, 0, 0, 0, 0, slot, seq], specific, data);
  new DataView(bytes.buffer).setUint32(1, data.length, true);
  return bytes;
}

/** Decodes the message that starts `bytes`. Some readers pad a transfer; the rest is ignored. */
export function decodeCcidMessage(bytes: Uint8Array): CcidMessage {
  if (bytes.length < HEADER || bytes.length < HEADER + dataLength(bytes)) {
    throw new Acr3901Error('PROTOCOL', 'A CCID message is shorter than its header says.');
  }
  return {
    type: bytes[0],
    slot: bytes[5],
    seq: bytes[6],
    specific: [bytes[7], bytes[8], bytes[9]],
    data: new Uint8Array(bytes.subarray(HEADER, HEADER + dataLength(bytes))),
  };
}

/** Rebuilds messages from bulk transfers, which may be empty, partial or padded. */
export class CcidAssembler {
  readonly #maxMessageLength: number;
  /** An unfinished message, and room for more of it. */
  #room: Uint8Array = new Uint8Array();
  #count = 0;

  constructor(maxMessageLength: number) {
    this.#maxMessageLength = maxMessageLength;
  }

  /** The message that `transfer` completes, if any. */
  push(transfer: Uint8Array): CcidMessage | undefined {
    const count = this.#count + transfer.length;
    if (count > this.#room.length) this.#room = concatBytes(this.#room, new Uint8Array(count));
    this.#room.set(transfer, this.#count);
    const held = this.#room.subarray(0, count);
    const size = held.length < HEADER ? HEADER : HEADER + dataLength(held);
    this.reset();
    if (size > this.#maxMessageLength) {
      throw new Acr3901Error(
        'PROTOCOL',
        `A CCID message claims ${size} bytes; the reader's limit is ${this.#maxMessageLength}.`,
      );
    }
    if (held.length >= size) return decodeCcidMessage(held);
    this.#count = count;
    return undefined;
  }

  /** Drops an unfinished message. */
  reset(): void {
    this.#count = 0;
  }
}
