import { Acr3901Error, GATT } from '@acr3901/types';
import { checkInteger, splitBytes, xorChecksum } from './bytes.js';

/** A Bluetooth frame, without its length and checksum. */
export interface Frame {
  type: number;
  payload: Uint8Array;
}

const HEADER = 3;

/** The size of the frame that starts `bytes`. LEN counts the checksum too. */
function frameSize(bytes: Uint8Array): number {
  return HEADER + bytes[1] + 256 * bytes[2];
}

/** A frame's bytes, with its length and checksum. */
export function encodeFrame({ type, payload }: Frame): Uint8Array {
  const length = checkInteger("A frame's length", payload.length, 0, 0xfffe) + 1;
  const frame = new Uint8Array(HEADER + length);
  frame.set([type, length, length >> 8]);
  frame.set(payload, HEADER);
  frame[HEADER + payload.length] = xorChecksum(frame);
  return frame;
}

/** Decodes the frame that starts `bytes`. What follows it, such as cipher filler, is ignored. */
export function decodeFrame(bytes: Uint8Array): Frame {
  const size = frameSize(bytes);
  if (!(size > HEADER && size <= bytes.length)) {
    throw new Acr3901Error('PROTOCOL', 'A frame has the wrong length.');
  }
  if (xorChecksum(bytes.subarray(0, size))) {
    throw new Acr3901Error('PROTOCOL', 'A frame has a bad checksum.');
  }
  return { type: bytes[0], payload: new Uint8Array(bytes.subarray(HEADER, size - 1)) };
}

/** The packets that carry an encoded frame: plain slices with no header of their own. */
export function fragment(frame: Uint8Array): Uint8Array[] {
  return splitBytes(frame, GATT.packetSize);
}

/** Rebuilds frames from pieces of any size. It holds at most one unfinished frame. */
export class FrameAssembler {
  /** The header, and once that is whole, room for all of the frame. */
  #held = new Uint8Array(HEADER);
  #count = 0;

  /** The encoded frames that `piece` completes. `decodeFrame` checks them. */
  push(piece: Uint8Array): Uint8Array[] {
    const frames: Uint8Array[] = [];
    for (let i = 0; i < piece.length; i++) {
      const held = this.#held;
      held[this.#count++] = piece[i];
      if (this.#count < held.length) continue;
      if (held.length < frameSize(held)) {
        this.#held = new Uint8Array(frameSize(held));
        this.#held.set(held);
      } else {
        frames.push(held);
        this.reset();
      }
    }
    return frames;
  }

  /** Drops an unfinished frame. */
  reset(): void {
    this.#held = new Uint8Array(HEADER);
    this.#count = 0;
  }
}
