import { Acr3901Error, type ApduChannel, type CallOptions } from '@acr3901/types';
import { selectFile, transmitOrThrow } from '../../commands.js';
import { withApplication } from '../../recognise.js';
import { tachograph } from './driver.js';
import { nameOf, selectCommand, selectsGeneration2 } from './files.js';
import { requireDriver } from './survey.js';

/** The consent to store a date, and the date. */
export interface StoreDownloadDateOptions extends CallOptions {
  /** The card's old date is overwritten for good. */
  consent: true;
  /** The present moment by default. */
  date?: Date;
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
