import { parseCertificate } from '@acr3901/pki';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { fromBase64 } from '@exodus/bytes/base64.js';
import { CARD_DRIVERS, CARD_TYPES, type CardData, type CardType } from '../built-in.js';
import type { CardDriver, ReadOptions } from '../card-driver.js';
import { BELGIAN_ANCHORS } from '../cards/belgian-id/anchors.js';
import { CHALLENGE_BYTES, verifyBelgianId } from '../cards/belgian-id/verify.js';
import { ESTONIAN_ANCHORS } from '../cards/estonian-id/anchors.js';
import { verifyEstonianId } from '../cards/estonian-id/verify.js';
import { checkChoice } from '../check-choice.js';
import { lookUp } from '../fields.js';
import { readWith, withoutGuess } from '../recognise.js';
import { type Checks, unavailable, type VerifyContext } from './checks.js';

/** How to read a card, and what to judge it by. */
export interface VerifyCardOptions extends ReadOptions {
  /** The certificates to trust, in DER, in place of `bundledAnchors`. */
  anchors?: readonly Uint8Array[];
  /** When the certificates must be valid. Now by default. */
  at?: Date;
  /** What a Belgian chip must sign: 48 bytes, random by default. `false` skips the chip's proof. */
  challenge?: Uint8Array | boolean;
  /** Skips recognition, as in `readCard`. */
  type?: CardType;
}

/** A card's data, and what was proved of those very bytes. */
export interface VerifiedCard<Data extends CardData = CardData> extends Checks {
  data: Data;
}

interface Verifier {
  /** In Base64. */
  anchors: string[];
  /** Goes on from the card's probe, which gave `found`. */
  verify(card: ApduChannel, context: VerifyContext, found: unknown): Promise<VerifiedCard>;
}

const VERIFIERS: Record<string, Verifier> = {
  'belgian-id': { anchors: BELGIAN_ANCHORS, verify: verifyBelgianId },
  'estonian-id': { anchors: ESTONIAN_ANCHORS, verify: verifyEstonianId },
};

/**
 * The state's certificates, in DER, that `verifyCard` trusts for a type of card: Belgium's roots, or
 * Estonia's issuing authorities. Other types have none.
 * @example verifyChain({ certificates, anchors: bundledAnchors('estonian-id'), role: 'authenticate' });
 */
export function bundledAnchors(type: CardType): Uint8Array[] {
  return lookUp(VERIFIERS, type)?.anchors.map((text) => fromBase64(text)) ?? [];
}

function checkOptions({ anchors = [], at, challenge = true, type }: VerifyCardOptions): void {
  const refuse = (message: string): never => {
    throw new Acr3901Error('INVALID_ARGUMENT', message);
  };
  if (type !== undefined) checkChoice('type', type, CARD_TYPES);
  if (!Array.isArray(anchors)) refuse('anchors must be a list of certificates.');
  for (const anchor of anchors) parseCertificate(anchor);
  if (at !== undefined && !Number.isFinite(at?.getTime?.())) refuse('at must be a valid Date.');
  const isBytes = ArrayBuffer.isView(challenge) && challenge.length === CHALLENGE_BYTES;
  if (!isBytes && typeof challenge !== 'boolean')
    refuse(`challenge must be ${CHALLENGE_BYTES} bytes, or false.`);
}

/** The same driver, whose result is the card's data with its checks. */
function verifying(
  { type, guess, probe, read }: CardDriver<CardData>,
  { anchors, at, challenge = true }: VerifyCardOptions,
): CardDriver<VerifiedCard & { type: CardType }> {
  return {
    type,
    guess,
    probe,
    async read(card, found, options) {
      const verifier = lookUp(VERIFIERS, type);
      if (verifier) {
        const context = { ...options, anchors: anchors ?? bundledAnchors(type), at, challenge };
        return { type, ...(await verifier.verify(card, context, found)) };
      }
      const data = await read(card, found, options);
      return { type, data, issuer: unavailable('no-proof'), chip: unavailable('no-proof') };
    },
  };
}

/**
 * Reads a card as `readCard` does, and answers separately whether a trusted issuer signed that data
 * and whether the chip is the one that was issued. It sends no PIN. Belgian and Estonian cards have
 * such proofs, and the others give `'unavailable'` twice. **Revocation is not checked.**
 * @example
 * const { data, issuer, chip } = await verifyCard(card);
 * if (issuer.result !== 'passed') console.log(issuer.reason);
 */
export async function verifyCard(
  channel: ApduChannel,
  options: VerifyCardOptions = {},
): Promise<VerifiedCard> {
  checkOptions(options);
  const all = CARD_DRIVERS.map((driver) => verifying(driver, options));
  const named = all.find(({ type }) => type === options.type);
  const drivers = named ? [withoutGuess(named)] : all;
  const { data, issuer, chip } = await readWith(channel, drivers, options);
  return { data, issuer, chip };
}
