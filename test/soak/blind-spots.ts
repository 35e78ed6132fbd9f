import { FrameAssembler, xorChecksum } from '@acr3901/codec';
import type { Passage } from './lane.js';
import type { BlindSpot } from './ledger.js';
import type { World } from './world.js';

/** Judges one direction of one link, from the bytes alone: which faults can the receiver not see? */
export interface Spotter {
  /** Takes a packet as it was sent, and gives the judge of what arrives for it. */
  sent(packet: Uint8Array): (passage: Passage) => BlindSpot | undefined;
  /** The receiver has dropped its unfinished frame. */
  reset?(): void;
}

const text = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

export function bluetoothSpotter(direction: 'command' | 'reply'): Spotter {
  const [before, after] = [new FrameAssembler(), new FrameAssembler()];
  const known = new Set<string>();
  return {
    sent(packet) {
      // Only the packet that ends a frame can deliver it, so a lost frame hides no later copy.
      const due = new Set(before.push(packet).map(text));
      for (const frame of due) known.add(frame);
      return ({ bytes }) => {
        let spot: BlindSpot | undefined;
        for (const frame of after.push(bytes)) {
          if (xorChecksum(frame) !== 0 || due.delete(text(frame))) continue;
          spot = known.has(text(frame))
            ? `Bluetooth ${direction} doubled`
            : 'Bluetooth checksum kept';
        }
        return spot;
      };
    },
    reset: () => after.reset(),
  };
}

const HEADER = 10;
const XFR_BLOCK = 0x6f;

export function usbSpotter(direction: 'command' | 'reply', world: World): Spotter {
  let [size, position] = [0, 0];
  return {
    sent(packet) {
      if (position >= size) [size, position] = [HEADER + packet[1] + 256 * packet[2] || 0, 0];
      const start = position;
      const inPieces = packet.length < size;
      position += packet.length;
      // T=1 numbers its blocks and has a checksum, so its APDUs get no excuse for simple faults.
      const guarded =
        world.plan.route === 'tpdu' &&
        world.protocol === 1 &&
        'data' in world.ledger.current &&
        (direction === 'reply' || packet[0] === XFR_BLOCK);
      return ({ fault, offsets }) => {
        if (fault === 'doubled') {
          if (direction === 'command') return guarded ? undefined : 'USB command doubled';
          return inPieces ? 'USB reply packet doubled' : undefined;
        }
        const seen = guarded && offsets.length === 1 && start + offsets[0] >= HEADER;
        return offsets.length > 0 && !seen ? 'USB damage' : undefined;
      };
    },
  };
}
