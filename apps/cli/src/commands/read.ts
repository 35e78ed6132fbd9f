import {
  CARD_TYPES,
  type CardData,
  type CardType,
  describeCard,
  readCard,
  type VerifiedCard,
  verifyCard,
} from '@acr3901/cards';
import type { Reader } from '@acr3901/reader';
import { hasCode } from '@acr3901/types';
import { type Command, Option } from 'commander';
import { seconds } from '../arguments.js';
import type { Context } from '../context.js';
import { checkDestination, type Destination, overwriteOption } from '../destination.js';
import { describeFailure, usageError } from '../failure.js';
import { table, toJson } from '../output.js';
import { onCard } from '../processor-card.js';
import { withReader } from '../readers.js';
import {
  addVerifyOptions,
  checkLines,
  readAnchors,
  throwIfFailed,
  type VerifyFlags,
} from '../verification.js';
import { watch } from './watch.js';

interface Options extends VerifyFlags {
  anchors?: Uint8Array[];
  type?: CardType;
  photo?: Destination;
  emvTransaction?: boolean;
  nationalNumber?: boolean;
  watch?: boolean;
  duration?: number;
}

/** Failures that say nothing about the card. */
const INTERRUPTIONS: string[] = ['CARD_REMOVED', 'DISCONNECTED', 'TIMEOUT'];

const hasPhoto = (data: CardData): data is CardData & { photo: Uint8Array } => 'photo' in data;

const dataOf = (result: CardData | VerifiedCard): CardData =>
  'data' in result ? result.data : result;

async function read(
  reader: Reader,
  context: Context,
  options: Options,
): Promise<CardData | VerifiedCard> {
  const { type, emvTransaction, nationalNumber, anchors, photo: file } = options;
  const { signal } = context;
  const wanted = { type, emvTransaction, nationalNumber, photo: file !== undefined, signal };
  const result = await onCard<CardData | VerifiedCard>(reader, context, (card) =>
    options.verify ? verifyCard(card, { ...wanted, anchors }) : readCard(card, wanted),
  );
  const data = dataOf(result);
  if (file === undefined) return result;
  if (hasPhoto(data)) await file.write(data.photo);
  else context.note(`This card holds no photo, so ${file.path} was not written.`);
  return result;
}

async function readOnce(reader: Reader, context: Context, options: Options): Promise<void> {
  const result = await read(reader, context, options);
  const data = dataOf(result);
  const { title, expired, fields, technical } = describeCard(data);
  const rows = fields.map(({ label, value }) => [label, value]);
  if (hasPhoto(data)) rows.push(['Photo', `${options.photo?.path}, ${data.photo.length} bytes`]);
  const details = table(technical.map(({ label, value }) => [label, value]));
  if (details.length > 0) details.unshift('', 'Technical details');
  if ('data' in result) details.push('', ...checkLines(result));
  context.result(result, [expired ? `${title} (expired)` : title, ...table(rows), ...details]);
  if ('data' in result) throwIfFailed(result);
  if (data.type === 'emv' && !data.maskedNumber && !options.emvTransaction) {
    context.note('This card may show its number only in a transaction. See --emv-transaction.');
  }
}

/** Prints a line for each card that is inserted, or for its failure, until `signal` ends it. */
export async function readEach(
  reader: Reader,
  context: Context,
  options: Options,
  signal: AbortSignal,
): Promise<void> {
  let reading = Promise.resolve();
  let insertions = 0;
  let last: string | undefined;

  async function report(insertion: number): Promise<void> {
    if (insertion !== insertions || signal.aborted) return;
    const document = await read(reader, context, options).catch((thrown) =>
      signal.aborted || hasCode(thrown, 'NO_CARD') ? undefined : describeFailure(thrown),
    );
    if (!document) return;
    const shown = 'error' in document ? { error: document.error } : document;
    // A card that is read again, after a lost link or a bounce in the slot, is no new visitor.
    const line = toJson(shown);
    if (line !== last) context.event(shown, line);
    if (!('error' in shown && INTERRUPTIONS.includes(shown.error.code))) last = line;
  }

  function event({ event, card }: { event?: string; card?: string }, line: string): void {
    if (event === 'connected' || event === 'disconnected') context.note(line);
    if (event === 'cardRemoved' || card === 'absent') {
      last = undefined;
    } else if (event === 'cardInserted' || event === 'connected') {
      const insertion = ++insertions;
      reading = reading.then(() => report(insertion));
    }
  }

  await watch(reader, { event }, signal).finally(() => reading);
}

export function define(command: Command, context: Context): void {
  addVerifyOptions(command)
    .description('recognise the card and print what it says, with no PIN and no write')
    .addOption(new Option('--type <type>', 'skip recognition').choices(CARD_TYPES))
    .option('--photo <file>', "save a Belgian or Thai card's photo as a JPEG")
    .addOption(overwriteOption())
    .option(
      '--emv-transaction',
      "start a transaction if a payment card's number needs one; this moves its counter",
    )
    .option('--no-national-number', "leave out a Belgian card's national number")
    .option('--watch', 'read each card as it is inserted, one line of JSON each, until Ctrl-C')
    .option('--duration <seconds>', 'stop watching after this long', seconds)
    .action(async (flags: Omit<Options, 'photo'> & { photo?: string; overwrite?: boolean }) => {
      const { duration, photo } = flags;
      if (duration && !flags.watch) throw usageError('--duration needs --watch.');
      const options = {
        ...flags,
        anchors: await readAnchors(context, flags),
        photo: photo === undefined ? undefined : await checkDestination(photo, flags),
      };
      await withReader(context, (reader) => {
        if (!options.watch) return readOnce(reader, context, options);
        const stop = new AbortController();
        if (duration) setTimeout(() => stop.abort(), duration);
        return readEach(reader, context, options, AbortSignal.any([context.signal, stop.signal]));
      });
    });
}
