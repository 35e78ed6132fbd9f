import { GATT } from '@acr3901/types';

export const REPLIES = ['response', 'bulk'];

/** Stands between a transport and the simulated reader, on Bluetooth or USB, and makes trouble. */
export class Wire {
  on = true;
  /** What has reached the reader or left it, by name. */
  steps: string[] = [];
  /** Sees each packet or message before the reader does. */
  onWrite = (_: Uint8Array) => {};
  longestWrite = 0;
  #trap?: { left: number; spring(): void };
  #waiting = new Set<() => void>();
  #noticed = false;
  #drop = () => {};
  #held?: { events: boolean; replies: (() => void)[] };

  /** Switches off instead of taking step `index`, counted from now. The host is not told. */
  switchOffAt(index: number) {
    return new Promise<void>((spring) => {
      this.#trap = { left: index, spring };
    });
  }

  /** Switches off, and lets the host's stack notice. */
  cut() {
    this.on = false;
    this.#noticed = true;
    this.#drop();
    this.#failWaiting();
  }

  switchOn() {
    this.cut();
    this.#trap = undefined;
    this.on = true;
    this.#noticed = false;
  }

  /** Whether the reader is on for one more step. */
  step(name: string) {
    if (this.on && this.#trap && this.#trap.left-- === 0) {
      this.on = false;
      this.#trap.spring();
    }
    if (this.on) this.steps.push(name);
    return this.on;
  }

  /** A step that the host waits for. With the reader off, it waits until the link ends. */
  async request(name: string) {
    if (this.step(name)) return;
    if (!this.#noticed) await new Promise<void>((resolve) => this.#waiting.add(resolve));
    throw new Error('The device is gone.');
  }

  /** Keeps back what the reader says until the host writes again; with `events`, those too. */
  fallSilent({ events = false } = {}) {
    this.#held = { events, replies: [] };
  }

  speakLate() {
    const replies = this.#held?.replies ?? [];
    this.#held = undefined;
    for (const deliver of replies) deliver();
  }

  /** The same endpoint, seen through this wire. Like many stacks, it cuts packets at 20 bytes. */
  around(endpoint) {
    return {
      connect: async ({ signal } = {}) => {
        const cancel = () => this.#failWaiting();
        signal?.addEventListener('abort', cancel);
        await this.request('connect').finally(() => signal?.removeEventListener('abort', cancel));
        return this.#wrap(await endpoint.connect());
      },
    };
  }

  #wrap(link) {
    this.#held = undefined;
    const closed = new Promise((resolve) => {
      this.#drop = () => {
        resolve(new Error('The device is gone.'));
        link.close();
      };
      link.closed.then(resolve);
    });
    closed.then(() => this.#failWaiting());
    return {
      ...link,
      closed,
      write: async (bytes: Uint8Array) => {
        if (!this.step('write')) return;
        this.#held = undefined;
        this.longestWrite = Math.max(this.longestWrite, bytes.length);
        this.onWrite(bytes);
        await link.write(link.descriptor ? bytes : bytes.subarray(0, GATT.packetSize));
      },
      read: (from) => this.request(`read ${from}`).then(() => link.read(from)),
      subscribe: async (to, listener) => {
        await this.request(`subscribe ${to}`);
        await link.subscribe(to, (value) => {
          if (this.#held && REPLIES.includes(to)) this.#held.replies.push(() => listener(value));
          else if (!this.#held?.events && this.step(to)) listener(value);
        });
      },
    };
  }

  #failWaiting() {
    for (const fail of this.#waiting) fail();
    this.#waiting.clear();
  }
}

/** Gives a wrapper for operations, of which a second fails while one is under way, as on Android. */
export function oneAtATime() {
  let busy = false;
  return (operation) =>
    async (...args) => {
      if (busy) throw new Error('GATT operation already in progress.');
      busy = true;
      try {
        await new Promise(setImmediate);
        return await operation(...args);
      } finally {
        busy = false;
      }
    };
}
