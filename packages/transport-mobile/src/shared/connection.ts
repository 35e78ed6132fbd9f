import { Acr3901Error, hasCode } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import type { Deadline } from '@acr3901-internal/link/deadline';
import { CONNECTING, linkError, linkLost, readerBusy } from '@acr3901-internal/link/errors';
import type { GattConnection, GattService } from '@acr3901-internal/link/gatt';
import type { Path, Peripheral } from './driver.js';
import { ignore, recognize } from './errors.js';
import type { Radio } from './radio.js';
import { bestEffort } from './waits.js';

/** A reader in range answers in a second or two. Capacitor cannot cancel, so this also bounds it. */
const ANSWER_TIME = 10_000;
/** How long to wait for the disconnect event, which some failures never raise. */
const DISCONNECT_TIME = 2000;

/**
 * One GATT connection. A disconnect event holds only the id, so the next connection to that id
 * starts once this one's event has come.
 */
export class PhoneConnection implements GattConnection {
  name?: string | null;
  readonly lost: Promise<Acr3901Error>;
  readonly #radio: Radio;
  readonly #id: string;
  readonly #highPriority: boolean;
  readonly #peripheral: Peripheral;
  #state: 'connecting' | 'connected' | 'disconnected' = 'connecting';
  #onLost: (cause: unknown) => void = ignore;
  #resolveDisconnect: () => void = ignore;
  #heardDisconnect = false;
  #disconnecting?: Promise<void>;

  private constructor(radio: Radio, id: string, highPriority: boolean) {
    this.#radio = radio;
    this.#id = id;
    this.#highPriority = highPriority;
    this.lost = new Promise((resolve) => {
      this.#onLost = (cause) => resolve(linkLost(cause));
    });
    this.#peripheral = radio.driver.peripheral(id, {
      onDisconnect: (cause) => this.#onDisconnect(cause),
      onError: this.#onLost,
    });
  }

  /** A failure leaves no connection, made or pending. */
  static async open(
    radio: Radio,
    id: string,
    highPriority: boolean,
    left: Deadline,
  ): Promise<GattConnection> {
    await wait(Promise.all([radio.disconnections.get(id), radio.scan.stopped]), CONNECTING, left());
    checkSignal(CONNECTING, left().signal);
    // react-native-ble-plx would drop the first connection for the second.
    if (radio.inUse.has(id)) throw readerBusy('this app');
    const connection = new PhoneConnection(radio, id, highPriority);
    radio.inUse.add(id);
    try {
      await connection.#connect(left);
      return connection;
    } catch (cause) {
      void connection.disconnect();
      const error = recognize(radio.driver, cause) ?? linkError(CONNECTING, cause);
      if (hasCode(error, 'TIMEOUT', 'DISCONNECTED')) await radio.recheck(left);
      throw error.code === 'TIMEOUT' ? noAnswer(id, error) : error;
    }
  }

  async services(): Promise<GattService[]> {
    const peripheral = this.#peripheral;
    const { name, services } = await peripheral.discover();
    this.name = name;
    if (this.#highPriority) await peripheral.requestHighPriority().catch(ignore);
    return services.map((service) => ({
      uuid: service.uuid,
      characteristics: async () =>
        service.characteristics.map(({ uuid }) => {
          const path: Path = [service.uuid.toLowerCase(), uuid.toLowerCase()];
          return {
            uuid,
            read: () => peripheral.read(path),
            write: (packet) => peripheral.write(path, packet),
            subscribe: (listener) => peripheral.subscribe(path, listener),
          };
        }),
    }));
  }

  /** Resolves when the connection has ended, or has had its time. */
  disconnect(): Promise<void> {
    if (!this.#disconnecting) {
      this.#radio.inUse.delete(this.#id);
      this.#disconnecting = this.#requestDisconnect();
    }
    return this.#disconnecting;
  }

  async #connect(left: Deadline): Promise<void> {
    // The rest is kept for reporting NOT_FOUND before the caller gives up.
    const { timeout: share, signal } = left(0.8);
    const timeout = Math.ceil(Math.min(share, ANSWER_TIME));
    // The library's own limit comes just after ours, so that its error is not taken for a refusal.
    const connecting = this.#peripheral.connect(timeout + 100).then(
      () => {
        this.#state = 'connected';
        // A cancel can miss. If another connection has the id by now, this success is that one's.
        if (this.#disconnecting && !this.#radio.inUse.has(this.#id)) void this.#requestDisconnect();
      },
      (cause: unknown) => {
        if (this.#heardDisconnect) this.#state = 'disconnected';
        throw cause;
      },
    );
    await wait(connecting, CONNECTING, { timeout, signal });
  }

  #onDisconnect(cause: unknown): void {
    this.#heardDisconnect = true;
    this.#resolveDisconnect();
    // While connecting, the connect's own result tells; the event may be an earlier link's.
    if (this.#disconnecting || this.#state !== 'connected') return;
    this.#state = 'disconnected';
    this.#onLost(cause);
  }

  #requestDisconnect(): Promise<void> {
    const event = new Promise<void>((resolve) => {
      this.#resolveDisconnect = resolve;
    });
    // Even after an event: it may have been an earlier link's, and the phone would keep the reader.
    const asked = this.#peripheral.disconnect().catch(ignore);
    const ended = this.#state === 'disconnected' ? asked : Promise.all([asked, event]);
    const done = bestEffort<unknown>(ended, DISCONNECT_TIME).then(() =>
      this.#peripheral.removeListeners(),
    );
    this.#radio.disconnections.set(this.#id, done);
    return done;
  }
}

const noAnswer = (id: string, cause: Error): Acr3901Error =>
  new Acr3901Error('NOT_FOUND', `The Bluetooth reader ${id} did not answer.`, {
    remedy:
      'Check that its switch is on Bluetooth, that it is awake and in range, and that no other ' +
      'computer or phone is connected to it.',
    cause,
  });
