import { answerChallenge, defaultMasterKey, toMasterKey } from '@acr3901/auth';
import { randomBytes } from '@acr3901/codec';
import {
  Acr3901Error,
  type CallOptions,
  type GattLink,
  type KeyLedger,
  type KeyOutcome,
  type SlotCall,
} from '@acr3901/types';
import { hasCode, ignore, Verbatim, wrap } from '../errors.js';
import type { BluetoothOptions } from '../options.js';
import type { Session } from './session.js';

const FAILED = 'Authentication has failed or had no answer';

/** Holds the one key of a `Reader` across its links, and decides whether it may be tried again. */
export class KeyGuard {
  /** Why no handshake may follow. */
  refusal?: string;
  readonly #ledger?: KeyLedger;
  #source: NonNullable<BluetoothOptions['masterKey']>;

  constructor(source: BluetoothOptions['masterKey'] = defaultMasterKey(), ledger?: KeyLedger) {
    this.#ledger = ledger;
    this.#source = typeof source === 'function' ? source : toMasterKey(source);
  }

  /** The key, as long as it is known to be the reader's. */
  get key(): Uint8Array | undefined {
    return !this.refusal && this.#source instanceof Uint8Array ? this.#source : undefined;
  }

  /** Throws, without touching the reader, if the key must not be tried again. */
  check(): void {
    if (this.refusal) {
      throw new Acr3901Error('AUTH_FAILED', `${this.refusal}, so the key is not tried again.`);
    }
  }

  async authenticate(
    session: Session,
    { id, name }: GattLink,
    call: SlotCall,
    opening: CallOptions,
  ): Promise<void> {
    const hostRandom = randomBytes(16);
    session.closed.then(() => {
      if (hasCode(session.fault, 'AUTH_FAILED', 'READER_LOCKED')) this.refusal = FAILED;
    });
    try {
      this.#source = toMasterKey(
        typeof this.#source === 'function' ? await this.#source({ id, name }) : this.#source,
      );
    } catch (error) {
      throw wrap(error, 'INVALID_ARGUMENT', 'No master key');
    }
    const key = this.#source;
    const attempt = await verbatim(() => this.#ledger?.begin(id, key.slice(), opening));
    let outcome: KeyOutcome = 'unsent';
    try {
      const handshake = answerChallenge(key, await session.request('challenge', call), hostRandom);
      await verbatim(() => attempt?.beforeProof());
      // Anything but the right answer may have cost an attempt: silence can be a refusal that was lost.
      this.refusal = FAILED;
      try {
        session.encryptWith(
          handshake.finish(await session.request('proof', call, handshake.proof)),
        );
        this.refusal = undefined;
        outcome = 'accepted';
      } catch (error) {
        if (hasCode(error, 'DISCONNECTED') && !session.sentWhole) this.refusal = undefined;
        else outcome = hasCode(error, 'AUTH_FAILED', 'READER_LOCKED') ? 'refused' : 'unanswered';
        throw error;
      }
    } finally {
      await verbatim(() => attempt?.end(outcome)).catch(ignore);
    }
  }
}

async function verbatim<Result>(step: () => Result): Promise<Awaited<Result>> {
  try {
    return await step();
  } catch (error) {
    throw new Verbatim(error);
  }
}
