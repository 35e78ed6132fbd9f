import type { Check, CheckReason, Checks } from './checks.js';

/** One check, for people. */
export interface CheckDescription {
  name: 'issuer' | 'chip' | 'revocation';
  label: string;
  result: Check['result'];
  /** A sentence or two. */
  text: string;
}

const TEXTS: Record<CheckReason, string> = {
  'signed-data': 'A trusted issuer signed the data.',
  'certified-holder':
    'A trusted issuer certified the name and personal number. The other fields are not signed.',
  'holds-key': 'The chip is the one that was issued.',
  'unknown-issuer': "The card's certificate is not from a trusted issuer.",
  'bad-signature': "The card's certificate names a trusted issuer, who did not sign it.",
  expired: "The card's certificate, or its issuer's, has expired or is not valid yet.",
  'wrong-role': "The card's certificate was not issued for this purpose.",
  malformed: "The card's certificate cannot be read.",
  'altered-identity': 'The identity on the card is not the one that the issuer signed.',
  'altered-address': 'The address on the card is not the one that the issuer signed.',
  'altered-photo': 'The photo on the card is not the one that the issuer signed.',
  'missing-file': 'The card lacks a file that a genuine one has.',
  'wrong-key': 'The chip did not prove that it has the key that was issued. It may be a copy.',
  'issuer-failed': 'The chip cannot be trusted, since its data is not.',
  'no-proof': 'This card has no such proof.',
  'needs-pin': 'The chip gives its proof only after the PIN. Logging in proves it.',
  skipped: 'The chip was not asked for its proof.',
};

/**
 * What `verifyCard` found, in English, and last the reminder that revocation was not checked.
 * @example for (const { label, result, text } of describeChecks(checks)) console.log(label, result, text);
 */
export function describeChecks({ issuer, chip }: Checks): CheckDescription[] {
  return [
    { name: 'issuer', label: 'Issuer', result: issuer.result, text: TEXTS[issuer.reason] },
    { name: 'chip', label: 'Chip', result: chip.result, text: TEXTS[chip.reason] },
    {
      name: 'revocation',
      label: 'Revocation',
      result: 'unavailable',
      text: 'Not checked. The card may have been reported lost or stolen.',
    },
  ];
}
