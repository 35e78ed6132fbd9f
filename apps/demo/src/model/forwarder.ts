import { type ForwardEvent, type Forwarding, forwardReader, openRelaySocket } from '@acr3901/relay';
import type { Endpoint, GattLink } from '@acr3901/types';
import { signal } from '@preact/signals';
import { describeError } from '../format.js';

export type ForwardState = 'connecting' | 'waiting' | 'linked' | 'ended';

const MAX_KEPT = 100;

/** A reader lent to a data server, and what can be seen of that without the key. */
export class Forwarder {
  readonly server: string;
  readonly state = signal<ForwardState>('connecting');
  readonly readerName = signal<string>();
  readonly error = signal<string>();
  readonly packetsToReader = signal(0);
  readonly packetsFromReader = signal(0);
  readonly log = signal<{ number: number; time: Date; text: string }[]>([]);
  /** Resolves once the server has taken the connection. */
  readonly opened: Promise<void>;
  readonly closed: Promise<Error | undefined>;
  readonly #forwarding: Forwarding;

  constructor(endpoint: Endpoint<GattLink>, url: string, token: string) {
    const socket = openRelaySocket(url, { token: token || undefined });
    this.server = new URL(url).host;
    this.opened = new Promise((resolve) => socket.addEventListener('open', () => resolve()));
    this.opened.then(() => this.#note('waiting', `Connected to ${this.server}.`));
    this.#forwarding = forwardReader(
      socket,
      { connect: async (options) => this.#countPackets(await endpoint.connect(options)) },
      { onEvent: (event) => this.#onEvent(event) },
    );
    this.closed = this.#forwarding.closed;
    this.closed.then((cause) => {
      this.error.value = cause && describeError(cause);
      this.#note('ended', cause ? 'Forwarding failed.' : 'The server closed the connection.');
    });
  }

  close(): Promise<void> {
    return this.#forwarding.close();
  }

  #onEvent(event: ForwardEvent): void {
    if (event.type === 'connected') {
      this.readerName.value = event.name ?? event.id;
      this.#note('linked', `The server is linked to ${this.readerName.value}.`);
    } else if (event.type === 'lost') this.#note('waiting', describeError(event.error));
    else this.#note('waiting', 'The server let go of the reader.');
  }

  #note(state: ForwardState, text: string): void {
    this.state.value = state;
    const number = (this.log.value[0]?.number ?? 0) + 1;
    this.log.value = [{ number, time: new Date(), text }, ...this.log.value].slice(0, MAX_KEPT);
  }

  #countPackets(link: GattLink): GattLink {
    return {
      id: link.id,
      name: link.name,
      closed: link.closed,
      close: () => link.close(),
      read: (from) => link.read(from),
      write: async (packet) => {
        await link.write(packet);
        this.packetsToReader.value++;
      },
      subscribe: (to, listener) =>
        link.subscribe(to, (value) => {
          listener(value);
          this.packetsFromReader.value++;
        }),
    };
  }
}
