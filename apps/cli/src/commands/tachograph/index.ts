import type { Command } from 'commander';
import type { Context } from '../../context.js';
import { overwriteOption } from '../../destination.js';
import { type DownloadFlags, download } from './download.js';
import { drive } from './drive.js';
import { type VerifyFlags, verify } from './verify.js';

const ANCHOR = [
  '--anchor <file>',
  'trust this root, not the European ones; may be repeated',
  (file: string, files: string[] = []) => [...files, file],
] as const;

export function define(command: Command, context: Context): void {
  command.description("download a driver's tachograph card, or check a download");
  command
    .command('download <path>')
    .description('save and check the signed .DDD file; in a folder it is named by date and card')
    .option('--repeat', "read only what has changed since this card's last download in that folder")
    .option('--store-date', 'once the file is saved and valid, store the date on the card')
    .option(...ANCHOR)
    .addOption(overwriteOption())
    .option('--yes', 'do not ask before storing the date')
    .action((path: string, flags: DownloadFlags) => download(context, path, flags));
  command
    .command('verify <file>')
    .description('check the certificates and signatures of a .DDD file; a failure exits 1')
    .option('--at <date>', 'the day of the download, such as 2030-05-06 (default: today)')
    .option(...ANCHOR)
    .option('--trust-specimen', "trust the simulated card's roots, not the European ones")
    .action((file: string, flags: VerifyFlags) => verify(context, file, flags));
  command
    .command('drive <days>')
    .description('add days of driving to the simulated card that --sim-state keeps')
    .action((days: string) => drive(context, days));
}
