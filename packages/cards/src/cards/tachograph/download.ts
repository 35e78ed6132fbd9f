import { concatBytes } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel, type CallOptions, hasCode } from '@acr3901/types';
import { selectFile, selectIfPresent, transmitOrThrow, trySelect } from '../../commands.js';
import { malformed } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import {
  refuseMemoryCard,
  unknownCard,
  withApplication,
  withSecretTransaction,
} from '../../recognise.js';
import { Application } from './application.js';
import type { Tachograph } from './data.js';
import { kindOf, tachograph } from './driver.js';
import { nameOf, SELECT_GENERATION, selectCommand, selectsGeneration2 } from './files.js';
import { type FileEntry, generation1, generation2, isVersion2, version2 } from './layout.js';

export interface DownloadTachographOptions extends CallOptions {
  /** In bytes of the finished file. It is first called once the card has given its sizes. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

export interface StoreDownloadDateOptions extends CallOptions {
  /** The card's old date is overwritten for good. */
  consent: true;
  /** The present moment by default. */
  date?: Date;
}

/** An application whose sizes are known. */
interface Survey {
  application: Application;
  /** Every file, in the order of the download. */
  order: string[];
  left: FileEntry[];
}

const SIGNATURE_SIZES = [64, 96, 128, 132];

const idsOf = (files: FileEntry[]): string[] => files.map(({ id }) => id);

function requireDriver(kind: Tachograph['cardKind']): void {
  if (kind === 'driver') return;
  const message = `This is a tachograph card of ${kind ? `the ${kind}` : 'an unknown'} kind.`;
  throw new Acr3901Error('UNSUPPORTED', message, {
    reason: 'not-a-driver-card',
    remedy: 'Only a driver card can be downloaded.',
  });
}

async function requireDriverCard(card: ApduChannel): Promise<void> {
  const found = await tachograph.probe(card, {});
  if (!found) throw unknownCard([tachograph.type]);
  requireDriver(found.cardKind);
}

/** Other cards fail `work` in many ways. This says what the card is, not which file it lacks. */
async function onDriverCard<Result>(
  card: ApduChannel,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (hasCode(error, 'PROTOCOL', 'CARD_STATUS')) await requireDriverCard(card);
    throw error;
  }
}

/** A file of counts, which an application never lacks. */
async function downloadCounts(application: Application, file: FileEntry): Promise<Uint8Array> {
  const check = (counts: Uint8Array): void => requireDriver(kindOf(counts[0]));
  const counts = await application.download(file, file.id === '0501' ? check : undefined);
  return counts ?? new Uint8Array();
}

/** The signature is r ‖ s, one byte shorter than the point in the signing certificate. */
function signatureSize(certificate: Uint8Array = new Uint8Array()): number {
  const file = nameOf('C101');
  const point = valueOfTag(unwrap(file, certificate, 0x7f21, 0x7f4e, 0x7f49), 0x86);
  const size = (point?.length ?? 0) - 1;
  if (!SIGNATURE_SIZES.includes(size)) throw malformed(file, 'it holds no key of a known size');
  return size;
}

async function surveyFirst(application: Application): Promise<Survey> {
  const left = generation1(await downloadCounts(application, { id: '0501', size: 10 }));
  return { application, order: ['0501', ...idsOf(left)], left };
}

async function surveySecond(application: Application): Promise<Survey> {
  application.signatureSize = signatureSize(await application.downloadCertificate('C101', 3));
  const counts = await downloadCounts(application, { id: '0501', shortId: 1, size: 17 });
  await application.downloadCertificate('C108', 4);
  await application.downloadCertificate('C109', 5);
  const left = generation2(counts);
  const order = ['0501', 'C101', 'C108', 'C109', ...idsOf(left)];
  if (!isVersion2(counts)) return { application, order, left };
  const more = await downloadCounts(application, { id: '0525', shortId: 22, size: 10 });
  const added = version2(counts, more);
  return { application, order: [...order, '0525', ...idsOf(added)], left: [...left, ...added] };
}

/** One pass over a card. The sizes of both applications come first, so that the total is true. */
class Download {
  private done = 0;
  private total = 0;
  private readonly master: Application;

  constructor(
    private readonly card: ApduChannel,
    private readonly options: DownloadTachographOptions,
  ) {
    this.master = this.application(1);
  }

  /** Downloads the card's and the chip's numbers, and says whether they were in reach. */
  async start(): Promise<boolean> {
    const { card, master } = this;
    refuseMemoryCard(card);
    if (!(await trySelect(card, selectCommand('0002')))) {
      // The regulation gives no way back from an application, but many cards have one.
      if (!(await trySelect(card, '00 A4 00 0C 02 3F 00'))) return false;
      const hasNumbers = onDriverCard(card, () =>
        selectIfPresent(card, nameOf('0002'), selectCommand('0002')),
      );
      if (!(await hasNumbers)) return true;
    }
    await onDriverCard(card, async () => {
      await master.finish({ id: '0002', size: 25, unsigned: true });
      await master.download({ id: '0005', size: 8, unsigned: true });
    });
    return true;
  }

  async finish(): Promise<Uint8Array> {
    const { card, master } = this;
    const surveys = await onDriverCard(card, () => this.survey());
    const costs = surveys.flatMap(({ application, left }) => left.map((f) => application.cost(f)));
    this.total = costs.reduce((sum, cost) => sum + cost, this.done);

    const blocks = master.blocksOf(['0002', '0005']);
    for (const [i, { application, order, left }] of surveys.entries()) {
      if (i > 0) await selectFile(card, 'second application', SELECT_GENERATION[2]);
      for (const file of left) {
        if (await application.download(file)) continue;
        this.total -= application.cost(file);
        this.advance(0);
      }
      blocks.push(...application.blocksOf(order));
    }
    return concatBytes(...blocks);
  }

  /** Ends in the first application, where the download starts. */
  private async survey(): Promise<Survey[]> {
    const hasSecond = await selectsGeneration2(this.card);
    const second = hasSecond ? [await surveySecond(this.application(2))] : [];
    await selectFile(this.card, 'first application', SELECT_GENERATION[1]);
    return [await surveyFirst(this.application(1)), ...second];
  }

  private application(generation: 1 | 2): Application {
    return new Application(this.card, generation, (count) => this.advance(count));
  }

  private advance(count: number): void {
    this.done += count;
    if (this.total) this.options.onProgress?.({ done: this.done, total: this.total });
  }
}

/**
 * A driver card's signed .DDD file, of generation 1 or 2. It writes nothing to the card.
 *
 * Some cards show their first two files only until an application is selected. Such a `Card` is
 * reset if need be, which spends the handle: call `reader.connect()` again afterwards.
 * @example await writeFile('driver.ddd', await downloadTachograph(card));
 */
export async function downloadTachograph(
  channel: ApduChannel & { reset?(options?: CallOptions): Promise<ApduChannel> },
  options: DownloadTachographOptions = {},
): Promise<Uint8Array> {
  const { signal, timeout } = options;
  const next = await withSecretTransaction(channel, options, async (card) => {
    const download = new Download(card, options);
    if ((await download.start()) || !channel.reset) return { file: await download.finish() };
    await requireDriverCard(card);
    return { reset: channel.reset.bind(channel) };
  });
  if (next.file) return next.file;
  // A reset ends the handle that a transaction runs on, so it comes between two of them.
  return withSecretTransaction(await next.reset({ signal, timeout }), options, async (card) => {
    const download = new Download(card, options);
    await download.start();
    return download.finish();
  });
}

/**
 * Stores the date of a download on a driver card, as the regulation asks. Call it once the file is
 * safely saved.
 */
export async function storeTachographDownloadDate(
  channel: ApduChannel,
  options: StoreDownloadDateOptions,
): Promise<void> {
  const { consent, date = new Date() } = { ...options };
  if (consent !== true) {
    const message = "Storing the download date overwrites the card's old one. Nothing was sent.";
    throw new Acr3901Error('CONSENT_REQUIRED', message, {
      option: 'consent',
      remedy: 'Pass consent: true to store it.',
    });
  }
  const seconds = Math.floor(date.getTime?.() / 1000);
  if (!(seconds > 0 && seconds < 2 ** 32)) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'The date must be a Date from 1970 to 2105.');
  }
  const data = Uint8Array.of(seconds >> 24, seconds >> 16, seconds >> 8, seconds);

  await withApplication(channel, tachograph, options, async (card, { cardKind }) => {
    const store = async (): Promise<void> => {
      await selectFile(card, nameOf('050E'), selectCommand('050E'));
      await transmitOrThrow(card, 'UPDATE BINARY', nameOf('050E'), {
        cla: 0,
        ins: 0xd6,
        p1: 0,
        p2: 0,
        data,
      });
    };
    requireDriver(cardKind);
    await store();
    if (await selectsGeneration2(card)) await store();
  });
}
