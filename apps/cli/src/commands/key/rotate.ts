import { resolve } from 'node:path';
import { equalBytes } from '@acr3901/codec';
import { type BackupStore, rotateKey, rotateKeyOverUsb } from '@acr3901/keys';
import { type FileBackup, fileBackup, fileLedger } from '@acr3901/keys/node';
import type { Context } from '../../context.js';
import { usageError } from '../../failure.js';
import { isFactoryKey, readKeyFile, readMasterKey } from '../../keys/master-key.js';
import { confirm } from '../../prompts.js';
import { readerOptions, withBluetooth, withOwnModel } from '../../readers.js';
import { isBluetooth } from '../../route.js';
import { readerFlags, untilProven, withAdvice } from './advice.js';

export interface RotateOptions {
  backup?: string;
  yes?: boolean;
}

const OVERHEARD =
  'Under the factory key, anyone in radio range can overhear the new one. USB is safer: pass --reader pcsc or --reader usb.';

/** Tells the user what becomes of the backup. */
const announced = (file: FileBackup, context: Context): BackupStore => ({
  async create(text) {
    await file.create(text);
    context.note(`Both keys are saved in ${file.path}.`);
  },
  update(text) {
    context.document = { backup: file.path };
    return file.update(text);
  },
  async discard(text) {
    await file.discard(text);
    context.note('No rewrite was sent, so that file was removed again.');
  },
});

export async function rotate(
  newKeyFile: string,
  options: RotateOptions,
  context: Context,
): Promise<void> {
  const proven = isBluetooth(context.route);
  const newKey = await readKeyFile(newKeyFile);
  const oldKey = await readMasterKey(context.options);
  if (equalBytes(oldKey, newKey)) {
    throw usageError(`${newKeyFile} holds the current key. --key-file names the key to replace.`);
  }
  const { simState } = context.options;
  // The backup would wait for the lock that this very command holds.
  if (simState && options.backup && resolve(simState) === resolve(options.backup)) {
    throw usageError('--backup and --sim-state name the same file. Give the backup its own.');
  }
  if (!options.yes) {
    await confirm(context, [
      `About to replace the reader's master key with the key in ${newKeyFile}.`,
      isFactoryKey(newKey) ? 'That is the factory key, which everyone knows.' : undefined,
      proven && isFactoryKey(oldKey) ? OVERHEARD : undefined,
      'If the key is lost, the reader is useless over Bluetooth for good.',
      'This step has not been confirmed on a physical reader.',
    ]);
  }

  const file = fileBackup(options.backup);
  const paths = { backup: file.path, newKeyFile, reader: readerFlags(context) };
  const backup = announced(file, context);
  const rotation = { ...readerOptions(context), oldKey, newKey, backup, consent: true };
  const overUsb = {
    ...rotation,
    ledger: fileLedger({ scope: 'usb', force: context.options.force }),
  };
  await (proven
    ? withBluetooth(context, (endpoint, ledger) => rotateKey(endpoint, { ...rotation, ledger }))
    : withOwnModel(context, (reader) => rotateKeyOverUsb(reader, overUsb))
  ).catch((error) => {
    throw withAdvice(error, paths);
  });
  if (context.route.kind === 'sim') {
    const forgets = simState ? '' : ', and forgets this key without --sim-state';
    context.note(`No real reader was changed: this one is simulated${forgets}.`);
  }
  context.result(
    { backup: file.path, proven },
    proven
      ? [
          'The reader has the new key, and has proven it.',
          `From now on, pass --key-file ${newKeyFile}`,
        ]
      : ['The reader accepted the new key, but it is not proven yet.', ...untilProven(paths)],
  );
}
