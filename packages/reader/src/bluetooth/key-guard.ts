import { answerChallenge, defaultMasterKey, toMasterKey } from '@acr3901/auth';
import { randomBytes } from '@acr3901/codec';
import {
  Acr3901Error,
  type CallOptions,
  type GattLink,
  hasCode,
  type KeyAttempt,
  type KeyLedger,
  type KeyOutcome,
} from '@acr3901/types';
import type { BluetoothOptions } from '../api/options.js';
import { wrap } from '../errors.js';
import type { DriverCall } from '../link/driver.js';
import type { Session } from './session.js';

type KeyFunction = Extract<BluetoothOptions['masterKey'], (reader: never) => unknown>;
type Bar = 'refused' | 'unanswered' | 'replaced';

/** Where a `Reader`'s one key stands. Only the answer to a handshake, or a rewrite, changes it. */
type Key =
  | { is: 'untried'; source: Uint8Array | KeyFunction }
  | { is: 'proven'; bytes: Uint8Array }
  /** The verdict is due. Until it comes, the attempt may have been spent. */
  | { is: 'proofSent' }
  | { is: 'barred'; why: Bar };

/** Runs the one handshake that has been permitted. */
export type Authenticate = (link: GattLink, session: Session, call: DriverCall) => Promise<void>;

const BARS: Record<Bar, [problem: string, remedy: string]> = {
  refused: [
    'The reader has refused this master key',
    'Find the right key before you open the reader again: a few wrong keys lock it for good.',
  ],
  unanswered: [
    'The last authentication got no verdict, which may hide a refusal',
    'If you are sure of the key, open the reader again.',
  ],
  replaced: ['The master key may have been replaced', 'Open the reader again with the new key.'],
};

const RANDOM_LENGTH = 16;

const isRefusal = (error: unknown): boolean => hasCode(error, 'AUTH_FAILED', 'READER_LOCKED');

/** Owns the key of a `Reader` across its links, and decides whether it may be tried again. */
export class KeyGuard {
  readonly #ledger?: KeyLedger;
  #key: Key;

  constructor({ masterKey = defaultMasterKey(), ledger }: BluetoothOptions) {
    this.#ledger = ledger;
    const source = typeof masterKey === 'function' ? masterKey : toMasterKey(masterKey);
    this.#key = { is: 'untried', source };
  }

  get provenKey(): Uint8Array | undefined {
    return this.#key.is === 'proven' ? this.#key.bytes : undefined;
  }

  /** Allows one handshake. If none may or can follow, it throws before the reader is touched. */
  permit(options: CallOptions): Authenticate {
    const key = this.#key;
    if (key.is === 'barred' || key.is === 'proofSent') {
      const why = key.is === 'barred' ? key.why : 'unanswered';
      const [problem, remedy] = BARS[why];
      const details = { reason: `key-${why}`, remedy };
      throw new Acr3901Error('AUTH_FAILED', `${problem}, so the key is not tried again.`, details);
    }
    const hostRandom = randomBytes(RANDOM_LENGTH);
    return async (link, session, call) => {
      const bytes = key.is === 'proven' ? key.bytes : await fetchKey(key.source, link);
      const attempt = await this.#ledger?.begin(link.id, bytes.slice(), options);
      await this.#handshake(bytes, hostRandom, attempt, session, call);
    };
  }

  /** Bars the key as a rewrite goes out. Returns a function to call if the reader refuses that. */
  retire(): () => void {
    const before = this.#key;
    this.#key = { is: 'barred', why: 'replaced' };
    return () => {
      this.#key = before;
    };
  }

  async #handshake(
    bytes: Uint8Array,
    hostRandom: Uint8Array,
    attempt: KeyAttempt | undefined,
    session: Session,
    call: DriverCall,
  ): Promise<void> {
    let outcome: KeyOutcome = 'unsent';
    try {
      const challenge = await session.request('challenge', call).catch((error) => {
        if (isRefusal(error)) this.#key = { is: 'barred', why: 'refused' };
        throw error;
      });
      const { proof, finish } = answerChallenge(bytes, challenge, hostRandom);
      await attempt?.beforeProof();
      const verdict = await session.request('proof', call, proof, () => {
        this.#key = { is: 'proofSent' };
        outcome = 'unanswered';
      });
      session.encryptWith(finish(verdict));
      this.#key = { is: 'proven', bytes };
      outcome = 'accepted';
    } catch (error) {
      if (outcome !== 'unsent') {
        outcome = isRefusal(error) ? 'refused' : 'unanswered';
        this.#key = { is: 'barred', why: outcome };
      }
      throw error;
    } finally {
      await endAttempt(attempt, outcome);
    }
  }
}

async function fetchKey(
  source: Uint8Array | KeyFunction,
  { id, name }: GattLink,
): Promise<Uint8Array> {
  if (typeof source !== 'function') return source;
  try {
    return toMasterKey(await source({ id, name }));
  } catch (error) {
    throw wrap(error, 'INVALID_ARGUMENT', 'The masterKey function gave no key');
  }
}

async function endAttempt(attempt: KeyAttempt | undefined, outcome: KeyOutcome): Promise<void> {
  try {
    await attempt?.end(outcome);
  } catch {
    // What the ledger wrote before the proof stands, and errs on the safe side.
  }
}
