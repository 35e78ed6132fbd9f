import { concatBytes, equalBytes } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel, type CallOptions } from '@acr3901/types';
import { selectFile, trySelect } from '../../commands.js';
import { malformed } from '../../fields.js';
import { refuseMemoryCard, withSecretTransaction } from '../../recognise.js';
import { Application } from './application.js';
import { type Blocks, type Generation, readBlocks } from './blocks.js';
import { parseRoots, type Roots } from './certificates.js';
import { nameOf, SELECT_GENERATION, selectCommand, selectsGeneration2 } from './files.js';
import {
  onDriverCard,
  requireDriverCard,
  type Survey,
  surveyFirst,
  surveySecond,
} from './survey.js';

/** How to repeat, resume and follow a download. */
export interface DownloadTachographOptions extends CallOptions {
  /**
   * An earlier download or a part of one, so that only what has changed is read. Of several, give
   * the newest first. It is a hint: damaged, cut off or another card's, it only costs time.
   */
  previous?: Uint8Array | readonly (Uint8Array | undefined)[];
  /** In place of the European roots. Without its root, generation 1 is always read in full. */
  anchors?: readonly Uint8Array[];
  /** Gets the download so far after each file, to pass as `previous` if the link drops. */
  onPartial?: (bytes: Uint8Array) => void;
  /** In bytes of the finished file. It is first called once the card has given its sizes. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

/** The bytes of a .DDD file. */
export type TachographDownload<Channel = ApduChannel> = Uint8Array & {
  /** Only if the card had to be reset: the handle that replaces the one passed in, which is spent. */
  readonly newCard?: Channel;
};

interface Hints {
  roots: Roots;
  previous: Record<Generation, Blocks>[];
}

/** One pass over a card. The sizes of both applications come first, so that the total is true. */
class Download {
  private done = 0;
  private total = 0;
  private readonly master: Application;

  constructor(
    private readonly card: ApduChannel,
    private readonly hints: Hints,
    private readonly options: DownloadTachographOptions,
  ) {
    this.master = new Application(card, 1, (count) => this.advance(count));
  }

  /** Downloads the card's and the chip's numbers, and says whether they were in reach. */
  async start(): Promise<boolean> {
    const { card, master } = this;
    refuseMemoryCard(card);
    const isSelected = await trySelect(card, selectCommand('0002'));
    // The regulation gives no way back from an application, but many cards have one.
    if (!isSelected && !(await trySelect(card, '00 A4 00 0C 02 3F 00'))) return false;
    await onDriverCard(card, async () => {
      const numbers = { id: '0002', size: 25, unsigned: true } as const;
      await (isSelected ? master.finish(numbers) : master.download(numbers));
      await master.download({ id: '0005', size: 8, unsigned: true });
    });
    return true;
  }

  async finish(): Promise<Uint8Array> {
    const { card, master } = this;
    const surveys = await onDriverCard(card, () => this.survey());
    const costs = surveys.flatMap(({ application, left }) => left.map((f) => application.cost(f)));
    this.total = costs.reduce((sum, cost) => sum + cost, this.done);

    const blocks = [...master.blocks.values()];
    for (const { application, order, left } of surveys) {
      if (application.generation === 2)
        await selectFile(card, 'second application', SELECT_GENERATION[2]);
      for (const id of order) {
        const file = left.find((each) => each.id === id);
        if (file && !(await application.download(file))) {
          this.total -= application.cost(file);
          this.advance(0);
        }
        const added = application.blocks.get(id);
        if (!added) continue;
        blocks.push(added);
        this.options.onPartial?.(concatBytes(...blocks));
      }
    }
    return concatBytes(...blocks);
  }

  /** Ends in the first application, where the download starts. */
  private async survey(): Promise<Survey[]> {
    const { card, hints } = this;
    const hasSecond = await selectsGeneration2(card);
    const second = hasSecond ? [await surveySecond(this.application(2), hints.roots)] : [];
    await selectFile(card, 'first application', SELECT_GENERATION[1]);
    return [await surveyFirst(card, this.application(1), hints.roots), ...second];
  }

  private application(generation: Generation): Application {
    const numbers = this.master.contents.get('0002') ?? new Uint8Array();
    const oldCopies = this.hints.previous
      .filter((blocks) => equalBytes(blocks[1].data.get('0002') ?? numbers, numbers))
      .map((blocks) => blocks[generation].data);
    return new Application(this.card, generation, (count) => this.advance(count), oldCopies);
  }

  private advance(count: number): void {
    this.done += count;
    if (this.total) this.options.onProgress?.({ done: this.done, total: this.total });
  }
}

function hintsOf({ previous, anchors }: DownloadTachographOptions): Hints {
  const files = [previous].flat().flatMap((file) => (file ? [file] : []));
  if (!files.every(ArrayBuffer.isView))
    throw new Acr3901Error('INVALID_ARGUMENT', 'previous must be a Uint8Array, or a list of them.');
  return { roots: parseRoots(anchors), previous: files.map(readBlocks) };
}

/** The file, or `undefined` from a driver card that keeps its numbers out of reach. */
function tryDownload(
  channel: ApduChannel,
  hints: Hints,
  options: DownloadTachographOptions,
): Promise<Uint8Array | undefined> {
  return withSecretTransaction(channel, options, async (card) => {
    const download = new Download(card, hints, options);
    if (await download.start()) return download.finish();
    await requireDriverCard(card);
    return undefined;
  });
}

/** Adds to an error that the caller's handle is spent, since no result can say so. */
function afterReset(error: unknown): never {
  if (!(error instanceof Acr3901Error)) throw error;
  const message = `${error.problem} The card had been reset, so connect to it again.`;
  throw new Acr3901Error(error.code, message, { ...error, cause: error });
}

/**
 * A driver card's signed .DDD file, of generation 1 or 2. It writes nothing to the card. Check the
 * result with `verifyTachograph`.
 *
 * Some cards show their own and their chip's numbers only until an application is selected, as
 * `readCard` does. Such a `Card` is reset, and the result's `newCard` is then the handle to use.
 * On a channel that cannot reset, it is `UNAVAILABLE` with the `reason` `'needs-reset'`.
 * @example await writeFile('driver.ddd', await downloadTachograph(card, { previous }));
 */
export async function downloadTachograph<Channel extends ApduChannel = ApduChannel>(
  channel: ApduChannel & { reset?(options?: CallOptions): Promise<Channel> },
  options: DownloadTachographOptions = {},
): Promise<TachographDownload<Channel>> {
  const { signal, timeout } = options;
  const hints = hintsOf(options);
  const file = await tryDownload(channel, hints, options);
  if (file) return file;
  if (!channel.reset) {
    throw new Acr3901Error(
      'UNAVAILABLE',
      'This card shows its numbers only after a reset, which this channel cannot do.',
      {
        reason: 'needs-reset',
        remedy: 'Reset the card, and download it before anything else reads it.',
      },
    );
  }
  // A reset ends the handle that a transaction runs on, so it comes between two of them.
  const newCard = await channel.reset({ signal, timeout });
  const retried = await tryDownload(newCard, hints, options).catch(afterReset);
  if (!retried) afterReset(malformed(nameOf('0002'), 'it is missing'));
  return Object.defineProperty(retried, 'newCard', { value: newCard });
}
