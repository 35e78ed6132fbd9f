import { dirname } from 'node:path';
import {
  readTachograph,
  storeTachographDownloadDate,
  verifyTachograph,
} from '@acr3901/cards/tachograph';
import type { Reader } from '@acr3901/reader';
import type { Context } from '../../context.js';
import { progressBar } from '../../progress.js';
import { confirm } from '../../prompts.js';
import { withReader } from '../../readers.js';
import { checkTarget, findLastDownload } from './folder.js';
import { downloadResuming } from './resume.js';
import { driverOf, readAnchors, throwIfInvalid, verdictLines } from './verify.js';

export interface DownloadFlags {
  anchor?: string[];
  overwrite?: boolean;
  repeat?: boolean;
  storeDate?: boolean;
  yes?: boolean;
}

async function findPrevious(
  context: Context,
  reader: Reader,
  folder: string,
): ReturnType<typeof findLastDownload> {
  const { signal } = context;
  const card = await reader.connect({ signal, memoryCard: true });
  const { documentNumber } = await readTachograph(card, { signal });
  const last = await findLastDownload(folder, documentNumber);
  context.note(
    last
      ? `Reading what has changed since ${last.path}.`
      : `${folder} has no download of this card, so all of it is read.`,
  );
  return last;
}

export async function download(
  context: Context,
  path: string,
  flags: DownloadFlags,
): Promise<void> {
  const { signal } = context;
  const target = await checkTarget(path, { overwrite: flags.overwrite, inputs: flags.anchor });
  const trustSpecimen = context.route.kind === 'sim' && !flags.anchor;
  const anchors = await readAnchors(context, { anchor: flags.anchor, trustSpecimen });
  if (flags.storeDate && !flags.yes) {
    await confirm(context, ["Storing today as the download date overwrites the card's old date."]);
  }
  await withReader(context, async (reader) => {
    const previous = flags.repeat
      ? await findPrevious(context, reader, target.isFolder ? path : dirname(path))
      : undefined;
    const bar = progressBar();
    const { content, card } = await downloadResuming(reader, {
      signal,
      anchors,
      previous: previous?.content,
      onProgress: (progress) => bar.update({ phase: 'read', ...progress }),
      onResume({ problem }) {
        bar.clear();
        context.note(`${problem} Connecting again, to go on from the last whole file.`);
      },
    }).finally(bar.clear);

    const file = await target.save(content);
    const verification = verifyTachograph(content, { anchors });
    const driver = driverOf(content);
    const saved = { file, size: content.length, previous: previous?.path, driver, ...verification };
    context.result({ ...saved, dateStored: false }, [
      `Saved ${content.length} bytes in ${file}.`,
      ...verdictLines(verification, driver),
    ]);
    throwIfInvalid(
      file,
      verification,
      flags.storeDate ? 'No date was stored on the card.' : undefined,
    );
    if (!flags.storeDate) return;
    // The handle ends if its card is taken out, so no other card can be given the date.
    await storeTachographDownloadDate(card, { consent: true, signal });
    context.result({ ...saved, dateStored: true }, ['Stored the download date on the card.']);
  });
}
