import { rm } from 'node:fs/promises';
import { equalBytes, toHex } from '@acr3901/codec';
import type { Reader } from '@acr3901/reader';
import type { Context } from '../../context.js';
import { hasCode, usageError } from '../../failure.js';
import { newBackupPath, writeBackup } from '../../keys/backup.js';
import { checkVerdict, openGuarded, pendingVerdict } from '../../keys/guard.js';
import { type KeyLedger, StoredLedger } from '../../keys/ledger.js';
import { isFactoryKey, readKeyFile, readMasterKey } from '../../keys/master-key.js';
import { confirm } from '../../prompts.js';
import {
  isBluetooth,
  keyPolicy,
  readerOptions,
  useAndClose,
  withBluetooth,
  withOwnModel,
} from '../../readers.js';
import {
  newKeyRefused,
  notProven,
  readerFlags,
  retold,
  unknownOutcome,
  type Whereabouts,
} from './advice.js';

export interface RotateOptions {
  backup?: string;
  yes?: boolean;
}

interface Rotation extends Whereabouts {
  oldKey: Uint8Array;
  newKey: Uint8Array;
  /** From here on the backup may be needed. */
  begun?: boolean;
}

/** The result byte of a rewrite that the reader turns down. */
const REFUSED = 1;

/** Once the reader has answered the rewrite, a failure to note that must not hide its answer. */
const ignore = (): void => {};

/** Resolves to the refusal, if the reader says that it kept its key. */
async function rewrite(
  reader: Reader,
  rotation: Rotation,
  { signal }: Context,
  beforeSending: () => Promise<void>,
): Promise<Error | undefined> {
  const { oldKey, newKey, backup } = rotation;
  let mayBeSent = false;
  try {
    await reader.rewriteMasterKey(newKey, {
      signal,
      consent: true,
      currentKey: oldKey,
      async backup({ encryptedChallenge: c1 }) {
        rotation.begun = true;
        const keys = { reader: reader.name ?? reader.id, oldKey, newKey, c1 };
        await writeBackup(backup, keys, { replace: true });
        await beforeSending();
        mayBeSent = true;
      },
    });
    return undefined;
  } catch (error) {
    if (!mayBeSent) throw retold(error, ['The key was not changed.'], false);
    // A Bluetooth checksum error has the same code, but is no answer to the rewrite.
    if (!hasCode(error, 'READER_ERROR') || error.readerCode !== REFUSED || error.outcomeUnknown) {
      throw retold(error, unknownOutcome(rotation), true);
    }
    return retold(error, ['The key was not changed. Is --key-file its current key?'], false);
  }
}

function overBluetooth(rotation: Rotation, context: Context): Promise<void> {
  const { oldKey, newKey } = rotation;
  const options = { ...readerOptions(context), reconnect: false };
  return withBluetooth(context, async (endpoint, ledger) => {
    const opening = openGuarded(endpoint, oldKey, { ledger, policy: keyPolicy(context) }, options);
    const id = await useAndClose(opening, async (reader) => {
      const { id } = reader;
      const refusal = await rewrite(reader, rotation, context, async () => {
        // Until one of them is proven, each may be tried, and neither is trusted.
        await ledger.record(id, oldKey, 'unanswered');
        // With no record, the new key still has a try left if its proof goes unanswered.
        await ledger.forget(id, newKey);
      });
      if (!refusal) return id;
      await ledger.record(id, oldKey, 'worked').catch(ignore);
      throw refusal;
    });
    try {
      await (await openGuarded(endpoint, newKey, { ledger, policy: 'any' }, options)).close();
    } catch (error) {
      const refused = hasCode(error, 'AUTH_FAILED', 'READER_LOCKED');
      throw retold(error, refused ? newKeyRefused(rotation) : notProven(rotation), refused);
    }
    await ledger.record(id, oldKey, 'replaced').catch(ignore);
  });
}

/** A rewrite under the wrong key may count as an attempt, so a refusal is remembered here too. */
function overUsb(rotation: Rotation, context: Context): Promise<void> {
  const { oldKey, newKey } = rotation;
  const ledger: KeyLedger = new StoredLedger('usb');
  return withOwnModel(context, async (reader) => {
    // A PC/SC name or a USB port is shared by every reader that is plugged in there.
    const id = toHex(await reader.serialNumber({ signal: context.signal }));
    const endTurn = await ledger.takeTurn(id, oldKey, context.signal);
    try {
      const before = await ledger.lookUp(id, oldKey);
      checkVerdict(before, keyPolicy(context));
      const refusal = await rewrite(reader, rotation, context, () =>
        ledger.record(id, oldKey, pendingVerdict(before)),
      );
      await ledger.record(id, oldKey, refusal ? 'failed' : 'replaced').catch(ignore);
      if (refusal) throw refusal;
      await ledger.forget(id, newKey).catch(ignore);
    } finally {
      await endTurn();
    }
  });
}

export async function rotate(
  newKeyFile: string,
  options: RotateOptions,
  context: Context,
): Promise<void> {
  const proven = isBluetooth(context.route);
  const newKey = await readKeyFile(newKeyFile);
  const oldKey = await readMasterKey(context.options.keyFile);
  if (equalBytes(oldKey, newKey)) {
    throw usageError(`${newKeyFile} holds the current key. --key-file names the key to replace.`);
  }
  if (!options.yes) {
    await confirm(context, [
      `About to replace the reader's master key with the key in ${newKeyFile}.`,
      isFactoryKey(newKey) ? 'That is the factory key, which everyone knows.' : undefined,
      'If the key is lost, the reader is useless over Bluetooth for good.',
      'This step has not been confirmed on a physical reader.',
    ]);
  }

  const backup = options.backup ?? (await newBackupPath());
  const rotation: Rotation = { oldKey, newKey, newKeyFile, backup, reader: readerFlags(context) };
  await writeBackup(backup, { oldKey, newKey }, { replace: false });
  context.note(`Both keys are saved in ${backup}.`);
  try {
    await (proven ? overBluetooth : overUsb)(rotation, context);
  } catch (error) {
    if (rotation.begun) context.document = { backup };
    else {
      await rm(backup, { force: true });
      context.note('No rewrite was sent, so that file was removed again.');
    }
    throw error;
  }
  if (context.route.kind === 'sim') {
    const forgets = context.options.simState ? '' : ', and forgets this key without --sim-state';
    context.note(`No real reader was changed: this one is simulated${forgets}.`);
  }
  context.result(
    { backup, proven },
    proven
      ? [
          'The reader has the new key, and has proven it.',
          `From now on, pass --key-file ${newKeyFile}`,
        ]
      : notProven(rotation),
  );
}
