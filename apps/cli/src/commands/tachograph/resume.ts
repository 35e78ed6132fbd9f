import { setTimeout as sleep } from 'node:timers/promises';
import {
  type DownloadTachographOptions,
  downloadTachograph,
  type TachographDownload,
} from '@acr3901/cards/tachograph';
import type { Card, Reader } from '@acr3901/reader';
import { Acr3901Error, hasCode } from '@acr3901/types';
import { driverOf } from './verify.js';

/** Milliseconds before each further try. A try that gains a file starts the list again. */
const PAUSES = [0, 1000, 3000, 8000];

interface ResumeOptions extends Omit<DownloadTachographOptions, 'previous' | 'onPartial'> {
  previous?: Uint8Array;
  onResume(error: Acr3901Error): void;
}

/** Downloads, and goes on after a dropped link or sleep. `card` is the handle that it ended on. */
export async function downloadResuming(
  reader: Reader,
  { previous, onResume, ...options }: ResumeOptions,
): Promise<{ content: Uint8Array; card: Card }> {
  const { signal } = options;
  let partial: Uint8Array | undefined;
  let cardNumber: string | undefined;
  let failures = 0;
  const onPartial = (bytes: Uint8Array): void => {
    // The card may have been changed while the link was down.
    const found = driverOf(bytes)?.documentNumber;
    cardNumber ??= found;
    if (found && found !== cardNumber) {
      throw new Acr3901Error('CARD_REMOVED', 'The card was changed, so nothing was saved.', {
        reason: 'removed',
      });
    }
    if (partial && bytes.length <= partial.length) return;
    partial = bytes;
    failures = 0;
  };
  for (let isResuming = false; ; isResuming = true) {
    try {
      const card = await reader.connect({ signal, memoryCard: true });
      const content: TachographDownload<Card> = await downloadTachograph(card, {
        ...options,
        previous: [partial, previous],
        onPartial,
      });
      return { content, card: content.newCard ?? card };
    } catch (error) {
      // A reader that has gone out of range is not found, or busy, until it is back.
      const isDropped =
        hasCode(error, 'DISCONNECTED', 'TIMEOUT') ||
        (hasCode(error, 'CARD_REMOVED') && error.reason !== 'removed') ||
        (isResuming && hasCode(error, 'NOT_FOUND', 'UNAVAILABLE'));
      if (!isDropped || failures === PAUSES.length) throw error;
      onResume(error as Acr3901Error);
      // After an abort, the next call reports it.
      await sleep(PAUSES[failures++], undefined, { signal }).catch(() => {});
    }
  }
}
