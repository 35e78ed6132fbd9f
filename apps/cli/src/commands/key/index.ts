import { toHex } from '@acr3901/codec';
import { generateKey, type KeyCandidate, recoverKey } from '@acr3901/keys';
import { Argument, type Command } from 'commander';
import type { Context } from '../../context.js';
import { parseFrom } from '../../failure.js';
import { readText } from '../../files.js';
import { writeKeyFile } from '../../keys/master-key.js';
import { type RotateOptions, rotate } from './rotate.js';

const FOOTER = `
To replace the factory key:
  acr3901 key generate reader.key
  acr3901 key rotate reader.key
  acr3901 --key-file reader.key info

A lost key makes the reader useless over Bluetooth: keep a copy elsewhere.`;

const FILE = 'a new file that only you can read; without it the key is printed';

async function outputKey(
  key: Uint8Array,
  file: string | undefined,
  context: Context,
): Promise<void> {
  if (file === undefined) return context.result({ key }, [toHex(key)]);
  await writeKeyFile(file, key);
  context.result({ file }, [`Saved the key to ${file}.`]);
}

export function define(command: Command, context: Context): void {
  command.description('make, replace and recover master keys').addHelpText('after', FOOTER);
  command
    .command('generate')
    .description('make a random key; no reader is touched')
    .argument('[file]', FILE)
    .action((file?: string) => outputKey(generateKey(), file, context));
  command
    .command('rotate')
    .description("replace the reader's key, after saving both keys")
    .argument('<new-key-file>', 'the new key; the current one comes from --key-file as usual')
    .option('--backup <file>', 'save the keys in this new file (default: in the state folder)')
    .option('--yes', 'do not ask first')
    .action((file: string, options: RotateOptions) => rotate(file, options, context));
  command
    .command('extract')
    .description('take a key out of a backup that rotate made')
    .argument('<backup>', 'the backup file')
    .addArgument(new Argument('<which>', 'the key to take').choices(['new', 'old', 'chained']))
    .argument('[file]', FILE)
    .action(async (backup: string, which: KeyCandidate, file?: string) => {
      const text = await readText(backup, 'the backup');
      const key = parseFrom(backup, () => recoverKey(text, which));
      await outputKey(key, file, context);
    });
}
