import type { Channel, PacketFault } from './plan.js';
import type { World } from './world.js';

/** A packet on its way. */
export interface Passage {
  bytes: Uint8Array;
  /** A doubled packet has its fault on the copy. */
  fault?: PacketFault;
}

/** One direction of one channel. Like the real links it keeps order: a late packet holds up the rest. */
export class Lane {
  readonly #world: World;
  readonly #channel: Channel;
  #freeAt = 0;

  constructor(world: World, channel: Channel) {
    this.#world = world;
    this.#channel = channel;
  }

  /** Calls `arrive` once, twice or never. */
  carry(packet: Uint8Array, arrive: (passage: Passage) => void): void {
    const world = this.#world;
    const { random, plan, clock } = world;
    // Notifications are few, so they need higher odds to be struck at all.
    const rate = this.#channel === 'status' ? 0.3 : plan.packetRate;
    const struck = !world.faultsOver && packet.length > 1 && random.chance(rate);
    const fault = struck ? random.pick(plan.packetFaults) : undefined;
    const send = (passage: Passage, delay: number): void => {
      this.#freeAt = Math.max(this.#freeAt, clock.now) + plan.latency + delay;
      clock.after(this.#freeAt - clock.now, () => {
        arrive(passage);
        world.maybeDisturb();
      });
    };
    if (fault)
      world.fired(`${plan.route === 'bluetooth' ? 'Bluetooth' : 'USB'} ${this.#channel} ${fault}`);
    if (fault === 'lost') return;

    const bytes = packet.slice();
    if (fault === 'damaged' || fault === 'damaged twice') {
      // The same change to two bytes keeps an XOR checksum.
      const mask = random.chance(0.5) ? 1 << random.below(8) : random.between(1, 255);
      const offsets = [random.below(bytes.length)];
      if (fault === 'damaged twice') {
        offsets.push((offsets[0] + random.between(1, bytes.length - 1)) % bytes.length);
      }
      for (const offset of offsets) bytes[offset] ^= mask;
    }
    if (fault === 'doubled') send({ bytes: packet.slice() }, 0);
    const held = fault === 'late' || (fault === 'doubled' && random.chance(0.3));
    send({ bytes, fault }, held ? world.lateness() : 0);
  }
}
