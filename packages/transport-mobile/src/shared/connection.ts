import { Acr3901Error, hasCode } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import type { Deadline } from '@acr3901-internal/link/deadline';
import type { Peripheral } from './driver.js';
import { ignore, linkError, recognize } from './errors.js';
import { atBest, pause } from './pause.js';
import type { Radio } from './radio.js';

/** A reader in range answers in a second or two. Capacitor cannot cancel, so this also bounds it. */
const ANSWER_TIME = 10_000;
/** How long to wait for the disconnect event, which some failures never raise. */
const ENDING_TIME = 2000;
/** Android's status 133 often passes after a pause. Connecting spends no key attempt. */
const RETRY_PAUSES = [300, 600];
const WHAT = 'Connecting to the reader';

/**
 * One GATT connection. A disconnect event holds only the id, so the next connection to that id
 * starts once this one's event has come.
 */
export class Connection {
  readonly peripheral: Peripheral;
  /** Told if the connection ends or breaks before `release`. */
  onLost: (cause: unknown) => void = ignore;
  readonly #radio: Radio;
  readonly #id: string;
  #state: 'connecting' | 'connected' | 'down' = 'connecting';
  #announceDown: () => void = ignore;
  #heardDown = false;
  #released?: Promise<void>;

  private constructor(radio: Radio, id: string) {
    this.#radio = radio;
    this.#id = id;
    this.peripheral = radio.driver.peripheral(id, {
      onDown: (cause) => this.#onDown(cause),
      onBroken: (cause) => this.onLost(cause),
    });
  }

  /** Connects, with retries. A failure leaves no connection, made or pending. */
  static async open(radio: Radio, id: string, left: Deadline): Promise<Connection> {
    for (const delay of RETRY_PAUSES) {
      try {
        return await Connection.#attempt(radio, id, left);
      } catch (error) {
        if (!hasCode(error, 'DISCONNECTED') || left(0.5).timeout < ENDING_TIME) throw error;
      }
      await pause(delay, WHAT, left().signal);
    }
    return Connection.#attempt(radio, id, left);
  }

  static async #attempt(radio: Radio, id: string, left: Deadline): Promise<Connection> {
    await wait(Promise.all([radio.endings.get(id), radio.scans.stopped]), WHAT, left());
    checkSignal(WHAT, left().signal);
    // A phone has one connection to a device, and react-native-ble-plx would drop the first.
    if (radio.inUse.has(id)) {
      throw new Acr3901Error('UNAVAILABLE', 'The reader is busy: this app is connected to it.', {
        remedy: 'Close that connection first.',
      });
    }
    const connection = new Connection(radio, id);
    radio.inUse.add(id);
    try {
      await connection.#connect(left);
      return connection;
    } catch (cause) {
      void connection.release();
      const error = recognize(radio.driver, cause) ?? linkError(WHAT, cause);
      if (hasCode(error, 'TIMEOUT', 'DISCONNECTED')) await radio.recheck(left);
      throw error.code === 'TIMEOUT' ? noAnswer(id, error) : error;
    }
  }

  /** Resolves when the connection is down, or has had its time. */
  release(): Promise<void> {
    if (!this.#released) {
      this.#radio.inUse.delete(this.#id);
      this.#released = this.#hangUp();
    }
    return this.#released;
  }

  async #connect(left: Deadline): Promise<void> {
    // The rest is kept for reporting NOT_FOUND before the caller gives up.
    const { timeout: share, signal } = left(0.8);
    const timeout = Math.ceil(Math.min(share, ANSWER_TIME));
    // The library's own limit comes just after ours, so that its error is not taken for a refusal.
    const connecting = this.peripheral.connect(timeout + 100).then(
      () => {
        this.#state = 'connected';
        // A cancel can miss. If another connection has the id by now, this success is that one's.
        if (this.#released && !this.#radio.inUse.has(this.#id)) void this.#hangUp();
      },
      (cause: unknown) => {
        if (this.#heardDown) this.#state = 'down';
        throw cause;
      },
    );
    await wait(connecting, WHAT, { timeout, signal });
  }

  #onDown(cause: unknown): void {
    this.#heardDown = true;
    this.#announceDown();
    // While connecting, the connect's own result tells; the event may be an earlier link's.
    if (this.#released || this.#state !== 'connected') return;
    this.#state = 'down';
    this.onLost(cause);
  }

  #hangUp(): Promise<void> {
    const down = new Promise<void>((resolve) => {
      this.#announceDown = resolve;
    });
    // Even after an event: it may have been an earlier link's, and the phone would keep the reader.
    const asked = this.peripheral.disconnect().catch(ignore);
    const ended = this.#state === 'down' ? asked : Promise.all([asked, down]);
    const ending = atBest<unknown>(ended, ENDING_TIME).then(() => this.peripheral.forget());
    this.#radio.endings.set(this.#id, ending);
    return ending;
  }
}

const noAnswer = (id: string, cause: Error): Acr3901Error =>
  new Acr3901Error('NOT_FOUND', `The Bluetooth reader ${id} did not answer.`, {
    remedy:
      'Check that its switch is on Bluetooth, that it is awake and in range, and that no other ' +
      'computer or phone is connected to it.',
    cause,
  });
