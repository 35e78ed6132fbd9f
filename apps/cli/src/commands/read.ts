import { type CardData, describeCard } from '@acr3901/cards';
import type { CardWatch, Reader } from '@acr3901/reader';
import { Mutex } from '@acr3901-internal/async/mutex';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { checkDestination, type Destination, overwriteOption } from '../destination.js';
import { describeFailure, usageError } from '../failure.js';
import { table, toJson } from '../output.js';
import { onCard } from '../processor-card.js';
import { type Open, withOpener, withReader } from '../readers.js';
import { addReadingOptions, photoOf, type ReadingFlags, readingWith } from '../reading.js';
import { announcing, durationOption, withWatch } from '../watching.js';

interface Flags extends ReadingFlags {
  photo?: string;
  overwrite?: boolean;
  watch?: boolean;
  duration?: number;
}

async function readOnce(
  reader: Reader,
  context: Context,
  flags: Flags,
  photoFile?: Destination,
): Promise<void> {
  const read = readingWith(flags, photoFile !== undefined);
  const data = await onCard(reader, context, (card) => read(card, { signal: context.signal }));
  const { title, expired, fields, technical } = describeCard(data);
  const rows = fields.map(({ label, value }) => [label, value]);
  const photo = photoOf(data);
  if (photoFile && photo) {
    await photoFile.write(photo);
    rows.push(['Photo', `${photoFile.path}, ${photo.length} bytes`]);
  } else if (photoFile) {
    context.note(`This card holds no photo, so ${photoFile.path} was not written.`);
  }
  const details = table(technical.map(({ label, value }) => [label, value]));
  if (details.length > 0) details.unshift('', 'Technical details');
  context.result(data, [expired ? `${title} (expired)` : title, ...table(rows), ...details]);
  if (data.type === 'emv' && !data.maskedNumber && !flags.emvTransaction) {
    context.note('This card may show its number only in a transaction. See --emv-transaction.');
  }
}

/**
 * Keeps the photo of the card that is in, and no other, in the file. The function that it returns
 * waits until the file is up to date.
 */
function mirrorPhoto(watch: CardWatch<CardData>, file: Destination): () => Promise<void> {
  const mutex = new Mutex();
  let saved: Uint8Array | undefined;
  let failure: unknown;
  const save = (photo?: Uint8Array): void => {
    saved = photo;
    mutex.run(() =>
      (photo ? file.write(photo) : file.remove()).catch((error) => {
        failure ??= error;
        watch.close();
      }),
    );
  };
  save(undefined);
  watch.subscribe(({ link, data }) => {
    // The photo of a card that is still in at the end is the command's result.
    if (link !== 'stopped' && photoOf(data) !== saved) save(photoOf(data));
  });
  return async () => {
    await mutex.idle;
    if (failure) throw failure;
  };
}

/** Prints a line for each card that is inserted, or for its failure. */
export function readEach(
  open: Open,
  context: Context,
  flags: Flags,
  photoFile?: Destination,
): Promise<void> {
  const options = { read: readingWith(flags, photoFile !== undefined), duration: flags.duration };
  return withWatch(announcing(open, context), context, options, async (watch) => {
    const photoSaved = photoFile && mirrorPhoto(watch, photoFile);
    try {
      for await (const { data, error } of watch) {
        await photoSaved?.();
        const document = data ?? { error: describeFailure(error).error };
        context.event(document, toJson(document));
      }
    } finally {
      await photoSaved?.();
    }
  });
}

export function define(command: Command, context: Context): void {
  addReadingOptions(command)
    .description('recognise the card and print what it says, with no PIN and no write')
    .option('--photo <file>', "save the card's photo as a JPEG; with --watch, while the card is in")
    .addOption(overwriteOption())
    .option(
      '--emv-transaction',
      "start a transaction if a payment card's number needs one; this moves its counter",
    )
    .option('--watch', 'read each card as it is inserted, one line of JSON each, until Ctrl-C')
    .addOption(durationOption())
    .action(async (flags: Flags) => {
      const { photo, watch, duration } = flags;
      if (duration && !watch) throw usageError('--duration needs --watch.');
      const photoFile = photo === undefined ? undefined : await checkDestination(photo, flags);
      if (watch) await withOpener(context, (open) => readEach(open, context, flags, photoFile));
      else await withReader(context, (reader) => readOnce(reader, context, flags, photoFile));
    });
}
