import { toBytes } from '@acr3901/codec';
import { Acr3901Error, type KeyAttempt, type KeyLedger, type KeyOutcome } from '@acr3901/types';
import { fingerprint, type KeyName, type ReaderRecord, type Records } from './records.js';
import { objectionTo, pendingVerdict, type Verdict } from './verdict.js';

/**
 * A `KeyLedger` whose records can also be read and corrected. `readerId` is a link's id, or the six
 * digits that end the reader's serial number. A key is 16 bytes, or their hex. If the storage
 * fails, or drops what is written, the error is `UNAVAILABLE` with the reason `no-storage`.
 */
export interface Ledger extends KeyLedger {
  /** How the latest attempt ended, or `undefined` if there has been none. */
  verdict(readerId: string, key: Uint8Array | string): Promise<Verdict | undefined>;
  /** Enters what you have learnt elsewhere. The reader's count of failures stays as it is. */
  record(readerId: string, key: Uint8Array | string, verdict: Verdict): Promise<void>;
  /** Makes the key as good as untried. The reader's count of failures stays as it is. */
  forget(readerId: string, key: Uint8Array | string): Promise<void>;
}

export interface LedgerOptions {
  /** Keeps apart readers that share a serial number, such as simulated ones. Default `'ble'`. */
  scope?: string;
  /** Lets this ledger's first proof through, whatever is on record. Set it at a person's word only. */
  force?: boolean;
}

export const DEFAULT_SCOPE = 'ble';
/** A reader is said to lock at six. These leave room for other machines, and for a person. */
const MAX_FAILURES = { provenKey: 3, otherKeys: 2 };
/** The id under which the ledger notes that some reader in range has worked. */
const ANY_READER = '*';
const KEY_LENGTH = 16;

/** What the records say as an attempt begins. */
interface Standing {
  verdict: Verdict | undefined;
  reader: ReaderRecord;
  isProven: boolean;
}

function checkKey(key: Uint8Array | string): Uint8Array {
  const bytes = toBytes(key);
  if (bytes.length === KEY_LENGTH) return bytes;
  throw new Acr3901Error('INVALID_ARGUMENT', `A master key has 16 bytes, not ${bytes.length}.`);
}

function checkMayTry({ verdict, reader: { failures }, isProven }: Standing): void {
  const isSpent = failures >= MAX_FAILURES[isProven ? 'provenKey' : 'otherKeys'];
  const objection = objectionTo(verdict);
  if (!objection && !isSpent) return;
  const problem = objection
    ? `${objection}, so it was not tried.`
    : 'The last handshakes with this reader did not succeed, so this key was not tried.';
  throw new Acr3901Error('AUTH_FAILED', `${problem} A few wrong keys lock a reader for good.`, {
    reason: 'key-barred',
    option: 'force',
    remedy: 'Give the right key, or if you are sure of this one, give the ledger `force: true`.',
  });
}

const strangeReader = (id: string): Acr3901Error =>
  new Acr3901Error('NOT_FOUND', `The reader in range, ${id}, is not one that has been used here.`, {
    reason: 'another-reader',
    option: 'name',
    remedy: 'Wake your own reader. If this one is yours, name it once.',
  });

/** The attempt counts as a failure from before its proof goes out, in case the program dies. */
function attemptOn(records: Records, name: KeyName, before: Standing): KeyAttempt {
  const { reader, isProven } = before;
  const failed = { ...reader, failures: reader.failures + 1 };
  const pending = isProven ? { ...failed, known: true, provenKey: name.key } : failed;
  const disproven = isProven ? { ...failed, provenKey: undefined } : failed;
  const results: Record<KeyOutcome, [Verdict | undefined, ReaderRecord] | undefined> = {
    accepted: ['worked', { failures: 0, known: true, provenKey: name.key }],
    replaced: ['replaced', { failures: 0, known: true }],
    refused: ['failed', disproven],
    unsent: [before.verdict, reader],
    unanswered: undefined,
  };
  const store = async (verdict: Verdict | undefined, record: ReaderRecord): Promise<void> => {
    await records.setVerdict(name, verdict);
    await records.setReader(name.reader, record);
  };
  let storing: Promise<void> | undefined;
  return {
    beforeProof() {
      storing = store(pendingVerdict(before.verdict, isProven), pending);
      return storing;
    },
    async end(outcome) {
      if (outcome === 'unsent' && !storing) return;
      // A handshake may be given up in mid-write, and that write must not land last.
      await storing?.catch(() => {});
      const result = results[outcome];
      if (result) await store(...result);
    },
  };
}

/** Records go by a reader's serial number where it has given one, and else by its link's id. */
export function createLedger(records: Records, options: LedgerOptions): Ledger {
  const { scope = DEFAULT_SCOPE } = options;
  let force = options.force === true;
  const groupOf = (id: string): string => fingerprint(scope, id);
  const nameOf = (id: string, key: Uint8Array | string): KeyName => ({
    reader: groupOf(id),
    key: fingerprint(scope, id, checkKey(key)),
  });
  const resolve = async (id: string): Promise<string> => (await records.alias(groupOf(id))) ?? id;

  async function setVerdict(
    id: string,
    key: Uint8Array | string,
    verdict?: Verdict,
  ): Promise<void> {
    const name = nameOf(await resolve(id), key);
    await records.setVerdict(name, verdict);
    if (name.reader !== groupOf(id)) await records.setVerdict(nameOf(id, key), undefined);
    const reader = await records.reader(name.reader);
    if (reader.provenKey !== name.key || verdict === 'worked') return;
    await records.setReader(name.reader, { ...reader, provenKey: undefined });
  }

  /** A verdict that was stored under the link's id is copied, so that it holds under any later id. */
  async function standingOf(name: KeyName, byLink: KeyName): Promise<Standing> {
    const own = await records.verdict(name);
    const verdict = own ?? (await records.verdict(byLink));
    if (verdict !== own) await records.setVerdict(name, verdict);
    const reader = await records.reader(name.reader);
    const isProven =
      verdict === 'worked' || (verdict === 'unanswered' && reader.provenKey === name.key);
    return { verdict, reader, isProven };
  }

  /** Until a reader has given its serial number, its failures are counted under the link's id. */
  async function moveFailures(byLink: string, bySerial: string): Promise<void> {
    const earlier = await records.reader(byLink);
    if (byLink === bySerial || earlier.failures === 0) return;
    const reader = await records.reader(bySerial);
    await records.setReader(bySerial, { ...reader, failures: reader.failures + earlier.failures });
    await records.setReader(byLink, { ...earlier, failures: 0 });
  }

  const hasAnyWorked = async (): Promise<boolean> =>
    (await records.reader(groupOf(ANY_READER))).known;

  return {
    verdict: async (id, key) =>
      (await records.verdict(nameOf(await resolve(id), key))) ?? records.verdict(nameOf(id, key)),
    record: setVerdict,
    forget: (id, key) => setVerdict(id, key),
    async begin(id, key, { serial, named, ...call } = {}) {
      const name = nameOf(serial ?? (await resolve(id)), key);
      const unlock = await records.lock(name.reader, call);
      try {
        await moveFailures(groupOf(id), name.reader);
        const standing = await standingOf(name, nameOf(id, key));
        const isKnown = standing.reader.known || standing.isProven;
        // With our own reader asleep, the only one in range may be a neighbour's.
        if (named === false && !isKnown && (await hasAnyWorked()))
          throw strangeReader(serial ?? id);
        const isForced = force;
        if (!isForced) checkMayTry(standing);
        force = false;
        if (serial !== undefined) await records.setAlias(groupOf(id), serial);
        const attempt = attemptOn(records, name, standing);
        const end = async (outcome: KeyOutcome): Promise<void> => {
          if (outcome === 'unsent') force ||= isForced;
          await attempt.end(outcome);
          if (outcome !== 'accepted' || named === undefined || (await hasAnyWorked())) return;
          await records.setReader(groupOf(ANY_READER), { failures: 0, known: true });
        };
        return { ...attempt, end: (outcome) => end(outcome).finally(unlock) };
      } catch (error) {
        await unlock();
        throw error;
      }
    },
  };
}
