import {
  downloadTachograph,
  type Progress,
  readTachograph,
  tachographFaults,
  tachographFileName,
  verifyTachograph,
} from '@acr3901/cards/tachograph';
import { Acr3901Error, hasCode } from '@acr3901/types';
import type { Session } from './session.js';
import type { TaskOptions } from './task.js';

interface Options extends TaskOptions<Progress> {
  /** The number of the card that was asked for. */
  documentNumber?: string;
  anchors?: Uint8Array[];
}

/** How many tries in a row may add nothing. */
const MAX_STALLS = 4;

const wasInterrupted = (error: unknown): boolean =>
  hasCode(error, 'DISCONNECTED', 'TIMEOUT') ||
  (hasCode(error, 'CARD_REMOVED') && error.reason !== 'removed');

/** The card may have been changed while the link was down. */
async function checkSameCard(session: Session, { documentNumber, signal }: Options): Promise<void> {
  const found = await readTachograph(await session.connect(), { signal }).catch(
    (error: unknown) => {
      if (!hasCode(error, 'UNKNOWN_CARD')) throw error;
    },
  );
  if (!found || found.documentNumber !== documentNumber) throw new Error('The card was changed.');
}

async function downloadResuming(session: Session, options: Options): Promise<Uint8Array> {
  let partial: Uint8Array | undefined;
  let stalls = 0;
  const onPartial = (bytes: Uint8Array): void => {
    if (bytes.length > (partial?.length ?? 0)) [partial, stalls] = [bytes, 0];
  };
  for (let resuming = false; ; resuming = true) {
    try {
      if (resuming) await checkSameCard(session, options);
      const card = await session.connect();
      const file = await downloadTachograph(card, { ...options, previous: partial, onPartial });
      if (file.newCard) session.card.value = file.newCard;
      return file;
    } catch (error) {
      if (!wasInterrupted(error) || ++stalls > MAX_STALLS) throw error;
      await session.untilReady(options.signal);
      if (options.signal.aborted) throw new Acr3901Error('ABORTED', 'The download was cancelled.');
    }
  }
}

/** Downloads a driver card and checks the file. After a dropped link it goes on where it was. */
export async function downloadDriverCard(
  session: Session,
  options: Options,
): Promise<{ name: string; file: Uint8Array; faults: string[] }> {
  const file = await downloadResuming(session, options);
  const faults = tachographFaults(await verifyTachograph(file, { anchors: options.anchors }));
  return { name: tachographFileName(file), file, faults };
}
