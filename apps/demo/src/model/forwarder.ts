import {
  type ForwardEvent,
  type Forwarding,
  forwardReader,
  type RelaySocket,
} from '@acr3901/relay';
import type { Endpoint, GattLink } from '@acr3901/types';
import { describeError } from '../format.js';
import { Store } from './store.js';

export type ForwardState = 'connecting' | 'waiting' | 'linked' | 'ended';

const MAX_KEPT = 100;

/** A reader lent to a data server, and what can be seen of that without the key. */
export class Forwarder extends Store {
  readonly server: string;
  state: ForwardState = 'connecting';
  readerName: string | undefined;
  error: string | undefined;
  packets = { toReader: 0, fromReader: 0 };
  log: { number: number; time: Date; text: string }[] = [];
  readonly #forwarding: Forwarding;

  constructor(socket: RelaySocket, endpoint: Endpoint<GattLink>, server: string) {
    super();
    this.server = server;
    socket.addEventListener('open', () => this.#note('waiting', `Connected to ${server}.`));
    this.#forwarding = forwardReader(
      socket,
      { connect: async (options) => this.#counted(await endpoint.connect(options)) },
      { onEvent: (event) => this.#follow(event) },
    );
    this.#forwarding.closed.then((cause) => {
      this.error = cause && describeError(cause);
      this.#note('ended', cause ? 'Forwarding failed.' : 'The server closed the connection.');
    });
  }

  close(): Promise<void> {
    return this.#forwarding.close();
  }

  #follow(event: ForwardEvent): void {
    if (event.type === 'connected') {
      this.readerName = event.name ?? event.id;
      this.#note('linked', `The server is linked to ${this.readerName}.`);
    } else if (event.type === 'lost') this.#note('waiting', describeError(event.error));
    else this.#note('waiting', 'The server let go of the reader.');
  }

  #note(state: ForwardState, text: string): void {
    this.state = state;
    const number = (this.log[0]?.number ?? 0) + 1;
    this.log = [{ number, time: new Date(), text }, ...this.log].slice(0, MAX_KEPT);
    this.changed();
  }

  #counted(link: GattLink): GattLink {
    const tally = (direction: keyof Forwarder['packets']): void => {
      this.packets[direction]++;
      this.changed();
    };
    return {
      id: link.id,
      name: link.name,
      closed: link.closed,
      close: () => link.close(),
      read: (from) => link.read(from),
      write: (packet) => link.write(packet).then(() => tally('toReader')),
      subscribe: (to, listener) =>
        link.subscribe(to, (value) => {
          listener(value);
          tally('fromReader');
        }),
    };
  }
}
