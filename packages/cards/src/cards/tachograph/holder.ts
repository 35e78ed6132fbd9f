import { Acr3901Error } from '@acr3901/types';
import { omitEmpty } from '../../fields.js';
import { parseDownload } from './blocks.js';
import { parseIdentification, type TachographHolder } from './driver.js';

/**
 * Whose card a .DDD file says that it comes from. Only `verifyTachograph` shows that to be true.
 * @throws `PROTOCOL` if the file is not whole, or names nobody.
 */
export function tachographHolder(ddd: Uint8Array): TachographHolder {
  const blocks = parseDownload(ddd);
  const identification = blocks[1].data.get('0520') ?? blocks[2].data.get('0520');
  if (identification?.length === 143) return omitEmpty(parseIdentification(identification));
  throw new Acr3901Error('PROTOCOL', "The download has no driver's identification (file 0520).");
}

/** Latin, Greek and Cyrillic letters are all that a card's code pages hold. */
const safe = (text = ''): string => text.replace(/[^0-9A-Za-z\u00C0-\u052F]+/g, '-');

/**
 * The name that fleets give a download: date and time in UTC, initial, surname and card number.
 * @example tachographFileName(ddd); // C_20300506_0708_M_SPECIMEN_SPECIMEN00000100.DDD
 */
export function tachographFileName(ddd: Uint8Array, date = new Date()): string {
  const { givenNames, surname, documentNumber } = tachographHolder(ddd);
  const [day, time] = date.toISOString().replace(/[-:]/g, '').split('T');
  const parts = [day, time.slice(0, 4), givenNames?.[0], surname, documentNumber];
  return `C_${parts.map((part) => safe(part)).join('_')}.DDD`;
}
