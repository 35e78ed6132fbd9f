import { rm } from 'node:fs/promises';
import { equalBytes, toHex } from '@acr3901/codec';
import type { Reader } from '@acr3901/reader';
import type { Context } from '../../context.js';
import { hasCode, usageError } from '../../failure.js';
import { newBackupPath, writeBackup } from '../../keys/backup.js';
import { checkVerdict, openGuarded } from '../../keys/guard.js';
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
import { newKeyRefused, notProven, retold, unknownOutcome } from './advice.js';

export interface RotateOptions {
  backup?: string;
  yes?: boolean;
}

interface Rotation {
  oldKey: Uint8Array;
  newKey: Uint8Array;
  newKeyFile: string;
  backup: string;
  /** From here on the backup may be needed. */
  begun?: boolean;
}

/** The result byte of a rewrite that the reader turns down. */
const REFUSED = 1;

/** Resolves to the refusal, if the reader says that it kept its key. */
async function rewrite(
  reader: Reader,
  rotation: Rotation,
  { signal }: Context,
  beforeSending?: () => Promise<void>,
): Promise<Error | undefined> {
  const { oldKey, newKey, newKeyFile, backup } = rotation;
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
        await beforeSending?.();
        mayBeSent = true;
      },
    });
    return undefined;
  } catch (error) {
    if (!mayBeSent) throw retold(error, ['The key was not changed.'], false);
    if (!hasCode(error, 'READER_ERROR') || error.readerCode !== REFUSED) {
      throw retold(error, unknownOutcome(backup, newKeyFile), true);
    }
    return retold(error, ['The key was not changed. Is --key-file its current key?'], false);
  }
}

function overBluetooth(rotation: Rotation, context: Context): Promise<void> {
  const { oldKey, newKey, newKeyFile, backup } = rotation;
  const options = { ...readerOptions(context), reconnect: false };
  return withBluetooth(context, async (endpoint, ledger) => {
    const opening = openGuarded(endpoint, oldKey, { ledger, policy: keyPolicy(context) }, options);
    const id = await useAndClose(opening, async (reader) => {
      const { id } = reader;
      const refusal = await rewrite(reader, rotation, context, async () => {
        // Until one of them is proven, each may be tried, and neither is trusted.
        for (const key of [oldKey, newKey]) await ledger.record(id, key, 'unanswered');
      });
      if (!refusal) return id;
      await ledger.record(id, oldKey, 'worked');
      throw refusal;
    });
    try {
      await (await openGuarded(endpoint, newKey, { ledger, policy: 'any' }, options)).close();
    } catch (error) {
      const refused = hasCode(error, 'AUTH_FAILED', 'READER_LOCKED');
      throw retold(error, refused ? newKeyRefused(backup) : notProven(backup, newKeyFile), refused);
    }
    await ledger.record(id, oldKey, 'replaced');
  });
}

/** A rewrite under the wrong key may count as an attempt, so a refusal is remembered here too. */
function overUsb(rotation: Rotation, context: Context): Promise<void> {
  const ledger: KeyLedger = new StoredLedger('usb');
  return withOwnModel(context, async (reader) => {
    // A PC/SC name or a USB port is shared by every reader that is plugged in there.
    const id = toHex(await reader.serialNumber({ signal: context.signal }));
    checkVerdict(await ledger.lookUp(id, rotation.oldKey), keyPolicy(context));
    const refusal = await rewrite(reader, rotation, context);
    if (refusal) {
      await ledger.record(id, rotation.oldKey, 'failed');
      throw refusal;
    }
    await ledger.record(id, rotation.oldKey, 'replaced');
    await ledger.record(id, rotation.newKey, 'unanswered');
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
  const rotation: Rotation = { oldKey, newKey, newKeyFile, backup };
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
  context.result(
    { backup, proven },
    proven
      ? [
          'The reader has the new key, and has proven it.',
          `From now on, pass --key-file ${newKeyFile}`,
        ]
      : notProven(backup, newKeyFile),
  );
}
