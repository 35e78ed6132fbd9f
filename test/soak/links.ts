import type { CallOptions, Endpoint, GattLink, UsbLink } from '@acr3901/types';
import { Lane } from './lane.js';
import type { World } from './world.js';

type Link = GattLink & UsbLink;

const OVERCURRENT = Uint8Array.of(0x51, 0, 0, 1);

/** The simulator's endpoint, with faults on every channel of each link that it gives. */
export class FaultyEndpoint implements Endpoint<Link> {
  /** Links that are up. */
  open = 0;
  /** Calls of `connect` and `close` that have yet to settle. */
  busy = 0;
  /** Whether the reader may hold part of a frame, which spoils the next command on this link. */
  misframed = false;
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
  }

  async connect(options?: CallOptions): Promise<Link> {
    const world = this.#world;
    const { route, wtx } = world.plan;
    const slow = world.fails('slow connect', 0.3);
    if (slow) await this.#linger();
    if (world.fails('failed connect', 0.1)) throw new Error('Out of range');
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
    if (this.#world.fails('T=1 block lost', 0.1)) return undefined;
    if (!this.#world.fails('T=1 block damaged', 0.1)) return block;
    const at = random.below(block.length);
    return block.map((byte, i) => (i === at ? byte ^ random.between(1, 255) : byte));
  }

  #wrap(link: Link): Link {
    const world = this.#world;
    const { clock, random, plan } = world;
    const bluetooth = plan.route === 'bluetooth';
    const outward = new Lane(world, 'command');
    let up = true;
    this.open++;
    this.misframed = false;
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
        outward.carry(packet, (passage) => {
          if (!up) return;
          if (bluetooth && passage.fault && passage.fault !== 'late') this.misframed = true;
          link.write(passage.bytes).catch(() => {});
        });
        if (!plan.burst) await clock.sleep(plan.latency);
      },
      subscribe: (to: string, listener: (value: Uint8Array) => void) => {
        const isReply = to === 'response' || to === 'bulk';
        const lane = new Lane(world, isReply ? 'reply' : 'status');
        const notify = (packet: Uint8Array): void => {
          lane.carry(packet, ({ bytes }) => up && listener(bytes));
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
        await clock.sleep(world.fails('slow read', 0.2) ? world.lateness() : plan.latency);
        return link.read(from);
      },
      close: async () => {
        await link.close();
        if (world.fails('slow close', 0.5)) await this.#linger();
      },
    };
  }
}
