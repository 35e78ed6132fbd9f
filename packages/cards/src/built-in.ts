import type { CardDriver } from './card-driver.js';
import { belgianId } from './cards/belgian-id/driver.js';
import { emv } from './cards/emv/driver.js';
import { estonianId } from './cards/estonian-id/driver.js';
import { germanEgk } from './cards/german-egk/driver.js';
import { italianCns } from './cards/italian-cns/driver.js';
import { openPgp } from './cards/openpgp/driver.js';
import { piv } from './cards/piv/driver.js';
import { sim } from './cards/sim/driver.js';
import { tachograph } from './cards/tachograph/driver.js';
import { taiwanNhi } from './cards/taiwan-nhi/driver.js';
import { thaiId } from './cards/thai-id/driver.js';

/** Keeps the type of each driver's result, and hides what its probe hands to its `read`. */
function listOf<Drivers extends CardDriver[]>(
  ...drivers: Drivers
): readonly CardDriver<Awaited<ReturnType<Drivers[number]['read']>>>[];
function listOf(...drivers: CardDriver[]): readonly CardDriver[] {
  return drivers;
}

/** The built-in drivers in the order of their probes. Ruling out a payment card takes longest. */
export const CARD_DRIVERS = /* @__PURE__ */ listOf(
  tachograph,
  piv,
  openPgp,
  germanEgk,
  taiwanNhi,
  thaiId,
  belgianId,
  estonianId,
  italianCns,
  sim,
  emv,
);

/**
 * What a card says, told apart by `type`. A field that the card leaves blank is absent. Dates are
 * `YYYY-MM-DD`, or shorter where the card gives no day or month.
 */
export type CardData = Awaited<ReturnType<(typeof CARD_DRIVERS)[number]['read']>>;

export type CardType = CardData['type'];

/** Every built-in type id. */
export const CARD_TYPES: readonly CardType[] = /* @__PURE__ */ CARD_DRIVERS.map(({ type }) => type);
