import { BLUETOOTH_COMMANDS } from '@acr3901/ccid';
import { openBluetooth, type Reader, type ReaderOptions } from '@acr3901/reader';
import { Acr3901Error, type Endpoint, type GattLink } from '@acr3901/types';
import { hasCode } from '../failure.js';
import type { KeyLedger, Verdict } from './ledger.js';
import type { EndTurn } from './turn.js';

const OBJECTIONS: Partial<Record<Verdict, string>> = {
  failed: 'This key has already failed on this reader',
  replaced: 'This key was replaced on this reader by "key rotate"',
  'unanswered-twice': 'The last two attempts with this key got no answer, and may have failed',
  unreadable: 'The record of this key on this reader is damaged, or is from a later release',
};

/** Which keys may be tried: any, those not known to fail, or only one that worked last time. */
export type KeyPolicy = 'any' | 'not-failed' | 'proven';

/** Throws if the policy forbids an attempt with a key that has this verdict. */
export function checkVerdict(verdict: Verdict | undefined, policy: KeyPolicy): void {
  if (policy === 'proven' && verdict !== 'worked') {
    throw new Acr3901Error(
      'CONSENT_REQUIRED',
      'This key is not known to work on this reader, so trying it could spend an attempt.',
    );
  }
  const objection = verdict && OBJECTIONS[verdict];
  if (!objection || policy === 'any') return;
  throw new Acr3901Error(
    'AUTH_FAILED',
    `${objection}, so it was not tried. A few wrong keys lock a reader for good.\n` +
      'Give the right key, or if you are sure of this one, put --force before the command.',
  );
}

/** The verdict to store while an attempt is under way, in case nothing more is heard of it. */
export function pendingVerdict(before: Verdict | undefined): Verdict {
  if (before === undefined || before === 'worked') return 'unanswered';
  return before === 'unanswered' ? 'unanswered-twice' : before;
}

/** A plain error frame with code 08 or 09. */
const isRefusal = (packet: Uint8Array): boolean =>
  packet[0] >= 0x80 && (packet[3] === 8 || packet[3] === 9);

/**
 * Opens a reader, with every handshake checked against the ledger and entered in it. It watches
 * the link, since a reconnection may fail where no error reaches the command, and since only the
 * proof spends an attempt.
 */
export async function openGuarded(
  endpoint: Endpoint<GattLink>,
  masterKey: Uint8Array,
  { ledger, policy }: { ledger: KeyLedger; policy: KeyPolicy },
  options: ReaderOptions,
): Promise<Reader> {
  let opening = true;
  /** The reader that has a proof to judge. */
  let judge: string | undefined;
  let endTurn: EndTurn | undefined;
  let stored: Promise<void> = Promise.resolve();
  /** Why a proof was held back. The session would report it as a lost link. */
  let unrecorded: unknown;
  /** Ends the handshake's turn, after storing its verdict if it has one. */
  const settle = (verdict?: Verdict): Promise<void> => {
    const id = judge;
    stored = stored
      .then(() => (id === undefined ? undefined : verdict && ledger.record(id, masterKey, verdict)))
      // If this write fails, the pending verdict stands, which errs on the safe side.
      .catch(() => {})
      .then(endTurn);
    judge = endTurn = undefined;
    return stored;
  };

  const watch = (link: GattLink, before: Verdict | undefined): GattLink => {
    let proofSent = false;
    return {
      id: link.id,
      name: link.name,
      closed: link.closed,
      read: (from) => link.read(from),
      async write(packet) {
        if (!proofSent && packet[0] === BLUETOOTH_COMMANDS.proof.type) {
          proofSent = true;
          await ledger.record(link.id, masterKey, pendingVerdict(before)).catch((error) => {
            unrecorded = error;
            throw error;
          });
          judge = link.id;
        }
        return link.write(packet);
      },
      subscribe: (to, listener) =>
        link.subscribe(to, (packet) => {
          if (to === 'response' && isRefusal(packet)) void settle('failed');
          listener(packet);
        }),
      // While the reader is being opened, the error that says how it ended is still to come.
      close: () => (opening ? stored : settle()).then(() => link.close()),
    };
  };
  const connect: Endpoint<GattLink>['connect'] = async (call) => {
    await stored;
    const link = await endpoint.connect(call);
    try {
      endTurn = await ledger.takeTurn(link.id, masterKey, call?.signal);
      const before = await ledger.lookUp(link.id, masterKey);
      checkVerdict(before, policy);
      return watch(link, before);
    } catch (error) {
      await settle();
      await link.close();
      throw error;
    }
  };

  try {
    const reader = await openBluetooth({ connect }, { ...options, masterKey });
    reader.on('reconnected', () => void settle('worked'));
    await settle('worked');
    return reader;
  } catch (error) {
    await settle(hasCode(error, 'AUTH_FAILED', 'READER_LOCKED') ? 'failed' : undefined);
    throw unrecorded ?? error;
  } finally {
    opening = false;
  }
}
