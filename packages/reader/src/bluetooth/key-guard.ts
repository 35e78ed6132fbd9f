import { answerChallenge, defaultMasterKey, toMasterKey } from '@acr3901/auth';
import { Acr3901Error, type GattLink, type SlotCall } from '@acr3901/types';
import { hasCode, wrap } from '../errors.js';
import type { BluetoothOptions } from '../options.js';
import type { Session } from './session.js';

/** A reader that drops the link may have counted the proof as wrong, so this many is enough. */
const MAX_UNANSWERED = 2;
const FAILED = 'Authentication has failed';

/** Holds the one key of a `Reader` across its links, and decides whether it may be tried again. */
export class KeyGuard {
  /** Why no handshake may follow. */
  refusal?: string;
  #source: NonNullable<BluetoothOptions['masterKey']>;
  #unanswered = 0;

  constructor(source: BluetoothOptions['masterKey'] = defaultMasterKey()) {
    this.#source = typeof source === 'function' ? source : toMasterKey(source);
  }

  /** The key, as long as it is known to be the reader's. */
  get key(): Uint8Array | undefined {
    return !this.refusal && this.#source instanceof Uint8Array ? this.#source : undefined;
  }

  /** Throws, without touching the reader, if the key must not be tried again. */
  check(): void {
    const reason = this.refusal ?? (this.#unanswered >= MAX_UNANSWERED && FAILED);
    if (reason) {
      throw new Acr3901Error('AUTH_FAILED', `${reason}, so the key is not tried again.`);
    }
  }

  /** Takes note of whatever ended a link or a handshake. */
  observe(error: unknown): void {
    if (hasCode(error, 'AUTH_FAILED', 'READER_LOCKED')) this.refusal = FAILED;
  }

  async authenticate(session: Session, { id, name }: GattLink, call: SlotCall): Promise<void> {
    let key: Uint8Array;
    try {
      key = toMasterKey(
        typeof this.#source === 'function' ? await this.#source({ id, name }) : this.#source,
      );
    } catch (error) {
      throw wrap(error, 'INVALID_ARGUMENT', 'No master key');
    }
    this.#source = key;
    const handshake = answerChallenge(key, await session.request('challenge', call));
    this.#unanswered++;
    try {
      session.encryptWith(handshake.finish(await session.request('proof', call, handshake.proof)));
      this.#unanswered = 0;
    } catch (error) {
      // Any answer but the right proof may have cost an attempt.
      if (!hasCode(error, 'DISCONNECTED')) this.refusal = FAILED;
      else if (!session.sentWhole) this.#unanswered--;
      throw error;
    }
  }
}
