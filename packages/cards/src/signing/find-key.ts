import type { Tlv } from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { CARD_DRIVERS, CARD_TYPES, type CardType } from '../built-in.js';
import { belgianKey } from '../cards/belgian-id/sign.js';
import { estonianKey } from '../cards/estonian-id/sign.js';
import { openPgpKey } from '../cards/openpgp/sign.js';
import { pivKey } from '../cards/piv/sign.js';
import { checkChoice } from '../check-choice.js';
import { Prober } from '../prober.js';
import { recognise, withoutGuess } from '../recognise.js';
import type { KeyDriver, KeyName } from './key-driver.js';
import { SIGNING_TYPES, type SigningType } from './signing-types.js';

/** Which key of which card. */
export interface KeyOptions {
  key?: KeyName;
  /** For a token that holds both PIV and OpenPGP, where PIV wins, or a card with an unfamiliar ATR. */
  type?: SigningType;
}

/** `found` is what the card's probe gave, unless the ATR made a probe needless. */
type KeyFinder = (
  card: ApduChannel,
  key: KeyName,
  found: unknown,
) => KeyDriver | Promise<KeyDriver>;

const FINDERS: Record<SigningType, KeyFinder> = {
  'belgian-id': (_, key) => belgianKey(key),
  'estonian-id': estonianKey,
  piv: (_, key) => pivKey(key === 'sign' ? '9C' : '9A'),
  openpgp: (_, key, found) => openPgpKey(key, found as Tlv[] | 'terminated'),
};

const signs = (type: string): type is SigningType => SIGNING_TYPES.some((one) => one === type);

function unsupported(type: string): Acr3901Error {
  return new Acr3901Error('UNSUPPORTED', `A card of the type ${type} has no PIN or key to use.`, {
    remedy: `The types that have are ${SIGNING_TYPES.join(', ')}.`,
  });
}

/** The cards that sign are probed first. The others are only told from unknown ones. */
async function identify(
  card: ApduChannel,
  type?: CardType,
): Promise<{ type: string; found?: unknown }> {
  const drivers = CARD_DRIVERS.filter((driver) => (type ?? driver.type) === driver.type);
  const byAtr = new Prober(card).guessing(drivers, 'yes');
  if (byAtr) return { type: byAtr.type };
  const signing = drivers.filter((driver) => signs(driver.type));
  const others = drivers.filter((driver) => !signs(driver.type));
  const { driver, found } = await (type
    ? recognise(card, signing.map(withoutGuess))
    : recognise(card, others, signing));
  return { type: driver.type, found };
}

/** Recognises the card. Without `key`, it must have one PIN for both. */
export async function findKey(
  card: ApduChannel,
  { key, type: named }: KeyOptions,
): Promise<{ type: SigningType; driver: KeyDriver }> {
  if (key !== undefined) checkChoice('key', key, ['authenticate', 'sign']);
  if (named !== undefined) {
    checkChoice('type', named, CARD_TYPES);
    if (!signs(named)) throw unsupported(named);
  }
  const { type, found } = await identify(card, named);
  if (!signs(type)) throw unsupported(type);
  if (!key && type === 'estonian-id') {
    throw new Acr3901Error('INVALID_ARGUMENT', 'This card has two PINs.', {
      option: 'key',
      remedy: "Pass key: 'authenticate' for PIN1, or 'sign' for PIN2.",
    });
  }
  return { type, driver: await FINDERS[type](card, key ?? 'sign', found) };
}
