import { downloadTachograph, storeTachographDownloadDate } from '@acr3901/cards/tachograph';
import { Acr3901Error } from '@acr3901/types';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { checkDestination, overwriteOption } from '../destination.js';
import { onCard } from '../processor-card.js';
import { confirm } from '../prompts.js';
import { withReader } from '../readers.js';
import { progressBar } from './mem/progress.js';

interface Options {
  storeDate?: boolean;
  yes?: boolean;
  overwrite?: boolean;
}

async function download(context: Context, file: string, options: Options): Promise<void> {
  const { signal } = context;
  const destination = await checkDestination(file, options);
  if (options.storeDate && !options.yes) {
    await confirm(context, ["Storing today as the download date overwrites the card's old date."]);
  }
  await withReader(context, async (reader) => {
    // Only the card that was downloaded may be given the date.
    let isSameCard = true;
    for (const event of ['cardRemoved', 'disconnected'] as const) {
      reader.on(event, () => {
        isSameCard = false;
      });
    }
    const bar = progressBar();
    const content = await onCard(reader, context, (card) =>
      downloadTachograph(card, {
        signal,
        onProgress: (progress) => bar.update({ phase: 'read', ...progress }),
      }),
    ).finally(bar.clear);
    await destination.write(content);
    const saved = { file, size: content.length };
    context.result({ ...saved, dateStored: false }, [`Saved ${content.length} bytes in ${file}.`]);
    if (!options.storeDate) return;
    await onCard(reader, context, (card) => {
      if (isSameCard) return storeTachographDownloadDate(card, { consent: true, signal });
      throw new Acr3901Error('CARD_REMOVED', 'The card was taken out, so no date was stored.');
    });
    context.result({ ...saved, dateStored: true }, ['Stored the download date on the card.']);
  });
}

export function define(command: Command, context: Context): void {
  command
    .description("download a driver's tachograph card")
    .command('download <file>')
    .description('save the signed .DDD file, of generation 1 or 2')
    .option('--store-date', 'once the file is saved, store the date of this download on the card')
    .addOption(overwriteOption())
    .option('--yes', 'do not ask before storing the date')
    .action((file: string, options: Options) => download(context, file, options));
}
