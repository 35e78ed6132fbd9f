import { answerChallenge, defaultMasterKey, toMasterKey } from '@acr3901/auth';
import { randomBytes } from '@acr3901/codec';
import { memoryLedger } from '@acr3901/ledger';
import {
  Acr3901Error,
  type BluetoothEndpoint,
  type CallOptions,
  type GattLink,
  hasCode,
  type KeyAttempt,
  type KeyAttemptOptions,
  type KeyLedger,
  type KeyOutcome,
} from '@acr3901/types';
import type { BluetoothOptions } from '../api/options.js';
import { wrap } from '../errors.js';
import type { TimedCall } from '../link/driver.js';
import { serialOf } from './serial.js';
import type { BluetoothSession } from './session.js';

type KeyFunction = Extract<BluetoothOptions['masterKey'], (reader: never) => unknown>;

/** Runs the one handshake that has been permitted. */
export type Authenticate = (
  link: GattLink,
  session: BluetoothSession,
  call: TimedCall,
) => Promise<void>;

/** Why a `Reader` tries its key no more, whatever its ledger allows. */
const BARS = {
  refused: [
    'The reader has refused this master key',
    'Find the right key before you open the reader again: a few wrong keys lock it for good.',
  ],
  unanswered: [
    'Three proofs in a row got no verdict, which may hide a refusal',
    'If you are sure of the key, open the reader again, and give the ledger `force: true`.',
  ],
  replaced: ['The master key may have been replaced', 'Open the reader again with the new key.'],
};

const MAX_UNANSWERED = 3;
const RANDOM_LENGTH = 16;

/** For the endpoints that bring none. */
const programLedger = /* @__PURE__ */ memoryLedger();

const isRefusal = (error: unknown): boolean => hasCode(error, 'AUTH_FAILED', 'READER_LOCKED');

function ledgerFor(endpoint: BluetoothEndpoint, given?: KeyLedger): KeyLedger {
  const ledger = given ?? endpoint?.ledger ?? programLedger;
  if (ledger !== 'required') return ledger;
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    'This route has no storage of its own to remember a wrong key, and a few lock a reader for good.',
    {
      option: 'ledger',
      remedy:
        'Pass openBluetooth a ledger from @acr3901/keys: keyLedger(AsyncStorage) or keyLedger(localStorage) in an app, fileLedger() on a server.',
    },
  );
}

/** Owns the key of a `Reader` across its links, and decides whether it may be tried again. */
export class KeyGuard {
  /** Whether the traffic goes over a radio under the factory key, which the caller did not name. */
  readonly isOverheard: boolean;
  readonly #endpoint: BluetoothEndpoint;
  readonly #ledger: KeyLedger;
  readonly #source: Uint8Array | KeyFunction;
  /** The caller's function is asked once, however many links it takes. */
  #key?: Promise<Uint8Array>;
  #provenKey?: Uint8Array;
  #barred?: keyof typeof BARS;
  /** Proofs in a row that were not accepted. */
  #failures = 0;

  constructor(endpoint: BluetoothEndpoint, { masterKey, ledger }: BluetoothOptions) {
    const key = masterKey === undefined ? defaultMasterKey() : masterKey;
    this.isOverheard = masterKey === undefined && endpoint?.simulated !== true;
    this.#endpoint = endpoint;
    this.#ledger = ledgerFor(endpoint, ledger);
    this.#source = typeof key === 'function' ? key : toMasterKey(key);
  }

  get provenKey(): Uint8Array | undefined {
    return this.#barred ? undefined : this.#provenKey;
  }

  /** Allows one handshake. If none may or can follow, it throws before the reader is touched. */
  permit(options: CallOptions): Authenticate {
    if (this.#barred) {
      const [problem, remedy] = BARS[this.#barred];
      const details = { reason: `key-${this.#barred}`, remedy };
      throw new Acr3901Error('AUTH_FAILED', `${problem}, so the key is not tried again.`, details);
    }
    const hostRandom = randomBytes(RANDOM_LENGTH);
    return async (link, session, call) => {
      const serial = await serialOf(link);
      this.#key ??= fetchKey(this.#source, link);
      // The next link waits for this one's end, which a prompt must not hold up.
      await call.timer.pauseFor(Promise.race([this.#key, link.closed]));
      session.throwIfEnded();
      const key = await this.#key;
      const attempt = await this.#begin(link, key, { ...options, serial });
      await this.#handshake(key, hostRandom, attempt, session, call);
    };
  }

  /** Bars the key as a rewrite goes out. Returns a function to call if the reader refuses that. */
  retire(): () => void {
    const before = this.#barred;
    this.#barred = 'replaced';
    return () => {
      this.#barred = before;
    };
  }

  async #begin(link: GattLink, key: Uint8Array, options: KeyAttemptOptions): Promise<KeyAttempt> {
    const { named } = this.#endpoint;
    try {
      return await this.#ledger.begin(link.id, key.slice(), { ...options, named });
    } catch (error) {
      if (hasCode(error, 'NOT_FOUND')) this.#endpoint.forgetReader?.();
      throw error;
    }
  }

  async #handshake(
    key: Uint8Array,
    hostRandom: Uint8Array,
    attempt: KeyAttempt,
    session: BluetoothSession,
    call: TimedCall,
  ): Promise<void> {
    try {
      const challenge = await session.request('challenge', call);
      const { proof, finish } = answerChallenge(key, challenge, hostRandom);
      await attempt.beforeProof();
      session.encryptWith(finish(await session.request('proof', call, proof)));
    } catch (error) {
      if (session.hasSentProof && ++this.#failures === MAX_UNANSWERED) this.#barred = 'unanswered';
      if (isRefusal(error)) this.#barred = 'refused';
      const outcome = isRefusal(error) ? 'refused' : 'unanswered';
      await endAttempt(attempt, session.hasSentProof ? outcome : 'unsent');
      throw error;
    }
    this.#provenKey = key;
    this.#failures = 0;
    await endAttempt(attempt, 'accepted');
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

async function endAttempt(attempt: KeyAttempt, outcome: KeyOutcome): Promise<void> {
  try {
    await attempt.end(outcome);
  } catch {
    // What the ledger wrote before the proof stands, and errs on the safe side.
  }
}
