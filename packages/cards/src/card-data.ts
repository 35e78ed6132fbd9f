import type { BelgianId } from './cards/belgian-id.js';
import type { Emv } from './cards/emv.js';
import type { EstonianId } from './cards/estonian-id.js';
import type { GermanEgk } from './cards/german-egk.js';
import type { ItalianCns } from './cards/italian-cns.js';
import type { OpenPgp } from './cards/openpgp.js';
import type { Piv } from './cards/piv.js';
import type { Sim } from './cards/sim.js';
import type { Tachograph } from './cards/tachograph.js';
import type { TaiwanNhi } from './cards/taiwan-nhi.js';
import type { ThaiId } from './cards/thai-id.js';

/**
 * What a card says, told apart by `type`. A field that the card leaves blank is absent. Dates are
 * `YYYY-MM-DD`, or shorter where the card gives no day or month.
 */
export type CardData =
  | BelgianId
  | EstonianId
  | ThaiId
  | ItalianCns
  | GermanEgk
  | TaiwanNhi
  | Piv
  | Tachograph
  | Emv
  | Sim
  | OpenPgp;

export type CardType = CardData['type'];

/** Every built-in type id. */
export const CARD_TYPES: readonly CardType[] = [
  'belgian-id',
  'estonian-id',
  'thai-id',
  'italian-cns',
  'german-egk',
  'taiwan-nhi',
  'piv',
  'tachograph',
  'emv',
  'sim',
  'openpgp',
];
