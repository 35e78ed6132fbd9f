import {
  type CardData,
  describeCard,
  readCard,
  type VerifiedCard,
  verifyCard,
} from '@acr3901/cards';
import type { Card, CardWatch, Reader, ReadOptions } from '@acr3901/reader';
import { Mutex } from '@acr3901-internal/async/mutex';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { checkDestination, type Destination, overwriteOption } from '../destination.js';
import { describeFailure, usageError } from '../failure.js';
import { table, toJson } from '../output.js';
import { type Open, withOpener, withReader } from '../readers.js';
import { addReadingOptions, photoOf, type ReadingFlags, readOptions } from '../reading.js';
import {
  addVerifyOptions,
  checkLines,
  readAnchors,
  throwIfFailed,
  type VerifyFlags,
} from '../verification.js';
import { announcing, durationOption, withWatch } from '../watching.js';

interface Flags extends ReadingFlags, VerifyFlags {
  photo?: string;
  overwrite?: boolean;
  watch?: boolean;
  duration?: number;
}

/** The flags, with the files that they name checked. */
interface Options extends Flags {
  anchors?: Uint8Array[];
  photoFile?: Destination;
}

type Result = CardData | VerifiedCard;

const dataOf = (result: Result): CardData => ('data' in result ? result.data : result);

function read(card: Card, options: Options, signal: AbortSignal): Promise<Result> {
  const { verify, anchors, photoFile } = options;
  const wanted = { ...readOptions(options), photo: photoFile !== undefined, signal };
  return verify ? verifyCard(card, { ...wanted, anchors }) : readCard(card, wanted);
}

async function readOnce(reader: Reader, context: Context, options: Options): Promise<void> {
  const { photoFile } = options;
  const { signal } = context;
  // A mute card gets as far as being recognised as a memory card.
  const result = await read(await reader.connect({ signal, memoryCard: true }), options, signal);
  const data = dataOf(result);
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
  if ('data' in result) details.push('', ...checkLines(result));
  context.result(result, [expired ? `${title} (expired)` : title, ...table(rows), ...details]);
  if ('data' in result) throwIfFailed(result);
  if (data.type === 'emv' && !data.maskedNumber && !options.emvTransaction) {
    context.note('This card may show its number only in a transaction. See --emv-transaction.');
  }
}

/**
 * Keeps the photo of the card that is in, and no other, in the file. The function that it returns
 * waits until the file is up to date.
 */
function mirrorPhoto(watch: CardWatch<Result>, file: Destination): () => Promise<void> {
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
    const photo = data && photoOf(dataOf(data));
    // The photo of a card that is still in at the end is the command's result.
    if (link !== 'stopped' && photo !== saved) save(photo);
  });
  return async () => {
    await mutex.idle;
    if (failure) throw failure;
  };
}

/** Prints a line for each card that is inserted, or for its failure. */
export function readEach(open: Open, context: Context, options: Options): Promise<void> {
  const { duration, photoFile } = options;
  const each = (card: Card, { signal }: ReadOptions): Promise<Result> =>
    read(card, options, signal);
  return withWatch(announcing(open, context), context, { read: each, duration }, async (watch) => {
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
  addVerifyOptions(addReadingOptions(command))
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
      const anchors = await readAnchors(context, flags);
      const photoFile = photo === undefined ? undefined : await checkDestination(photo, flags);
      const options = { ...flags, anchors, photoFile };
      if (watch) await withOpener(context, (open) => readEach(open, context, options));
      else await withReader(context, (reader) => readOnce(reader, context, options));
    });
}
