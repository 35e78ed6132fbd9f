import type { CallOptions, Endpoint, GattLink, UsbLink } from '@acr3901/types';
import { bluetoothSpotter, usbSpotter } from './blind-spots.js';
import { Lane } from './lane.js';
import type { BlindSpot } from './ledger.js';
import type { World } from './world.js';

type Link = GattLink & UsbLink;

const ICC_POWER_ON = 0x62;
const OVERCURRENT = Uint8Array.of(0x51, 0, 0, 1);

/** The simulator's endpoint, with faults on every channel of each link that it gives. */
export class FaultyEndpoint implements Endpoint<Link> {
  /** Links that are up. */
  open = 0;
  /** Calls of `connect` and `close` that have yet to settle. */
  busy = 0;
  /** Whether the reader may hold part of a frame, which spoils the next command on this link. */
  misframed = false;
  /** To be called as the host begins a command. */
  onCommand?: () => void;
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
  }

  async connect(options?: CallOptions): Promise<Link> {
    const world = this.#world;
    const { route, wtx } = world.plan;
    const slow = world.hitch('slow connect', 0.3);
    if (slow) await this.#linger();
    if (world.hitch('failed connect', 0.1)) throw new Error('Out of range');
    const endpoint =
      route === 'bluetooth'
        ? world.simulator
        : world.simulator.usb(route, { wtx, line: (block) => this.#line(block) });
    // A slow transport may also overlook an abort, and give a link that nobody waits for.
    return this.#wrap((await endpoint.connect(slow ? {} : options)) as Link);
  }

  async #linger(): Promise<void> {
    this.busy++;
    await this.#world.clock.sleep(this.#world.lateness());
    this.busy--;
  }

  #line(block: Uint8Array): Uint8Array | undefined {
    const { random } = this.#world;
    if (this.#world.hitch('T=1 block lost', 0.1)) return undefined;
    if (!this.#world.hitch('T=1 block damaged', 0.1)) return block;
    const at = random.below(block.length);
    return block.map((byte, i) => (i === at ? byte ^ random.between(1, 255) : byte));
  }

  #wrap(link: Link): Link {
    const world = this.#world;
    const { ledger, clock, random, plan } = world;
    const bluetooth = plan.route === 'bluetooth';
    const spotter = bluetooth ? bluetoothSpotter : usbSpotter;
    const [commands, replies] = [spotter('command', world), spotter('reply', world)];
    const outward = new Lane(world, 'command');
    let up = true;
    /** Set once the link carries a reply too many. Each later one may answer the wrong command. */
    let surplus: BlindSpot | undefined;
    const spotted = (spot: BlindSpot): void => {
      world.count(`undetectable: ${spot}`);
      world.note(`UNDETECTABLE ${spot}`);
      if (/^Bluetooth .* doubled/.test(spot)) surplus = spot;
    };
    this.open++;
    this.misframed = false;
    this.onCommand = replies.reset;
    world.note('link up');

    return {
      ...link,
      closed: link.closed.then(async (cause) => {
        up = false;
        this.open--;
        world.note('link down');
        if (cause) world.fired('link loss');
        // A radio finds out only when its supervision time has passed.
        if (cause && random.chance(0.3)) await clock.sleep(world.lateness());
        return cause;
      }),
      write: async (packet) => {
        if (!up && random.chance(0.5)) throw new Error('Not connected');
        const exchange = ledger.current;
        const judge = commands.sent(packet);
        outward.carry(packet, (passage) => {
          if (!up) return;
          if (bluetooth && passage.fault && passage.fault !== 'late') this.misframed = true;
          const spot = judge(passage);
          if (spot) {
            spotted(spot);
            exchange.commandHits.push(spot);
            ledger.commandHits.push(spot);
            ledger.hits.push(spot);
            exchange.becamePowerOn ||= !bluetooth && passage.bytes[0] === ICC_POWER_ON;
          }
          link.write(passage.bytes).catch(() => {});
        });
        if (!plan.burst) await clock.sleep(plan.latency);
      },
      subscribe: (to: string, listener: (value: Uint8Array) => void) => {
        const isReply = to === 'response' || to === 'bulk';
        const lane = new Lane(world, isReply ? 'reply' : 'status');
        const notify = (packet: Uint8Array): void => {
          const judge = isReply ? replies.sent(packet) : undefined;
          lane.carry(packet, (passage) => {
            if (!up) return;
            const spot = judge?.(passage);
            if (spot) spotted(spot);
            const hit = spot ?? surplus;
            if (hit && isReply) {
              ledger.current.replyHits.push(hit);
              ledger.hits.push(hit);
            }
            listener(passage.bytes);
          });
        };
        if (to === 'interrupt') {
          world.handlers['hardware error'] = () => {
            notify(OVERCURRENT);
            return up;
          };
        }
        return link.subscribe(to as never, notify);
      },
      read: async (from) => {
        await clock.sleep(world.hitch('slow read', 0.2) ? world.lateness() : plan.latency);
        return link.read(from);
      },
      close: async () => {
        await link.close();
        if (world.hitch('slow close', 0.5)) await this.#linger();
      },
    };
  }
}
