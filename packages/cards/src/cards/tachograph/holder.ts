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
