import type { CardDisplay } from '../../card-driver.js';

/** The keys for log-in, signing, decryption, and the card's own. */
export type PivSlot = '9A' | '9C' | '9D' | '9E';

export interface PivCertificate {
  slot: PivSlot;
  /** The X.509 certificate. */
  der: Uint8Array;
  /** Such as `rsa2048` or `p256`. */
  keyAlgorithm?: string;
  commonName?: string;
  expiryDate?: string;
}

/** A PIV card or token, or a CAC. */
export interface Piv {
  type: 'piv';
  /** The agency, system and credential numbers of a US government card. */
  documentNumber?: string;
  fascn?: string;
  guid?: string;
  expiryDate?: string;
  /** 0x80 for the application's PIN, or 0 for the card's global one. */
  pinReference: number;
  pinAttemptsLeft?: number;
  certificates: PivCertificate[];
}

export const display: CardDisplay<Piv> = {
  title: 'PIV card',
  fields: {
    fascn: { label: 'FASC-N', technical: true },
    guid: { label: 'GUID', technical: true },
    pinReference: {
      label: 'PIN in use',
      words: { 128: 'PIV PIN', 0: 'global PIN' },
      technical: true,
    },
    pinAttemptsLeft: { label: 'PIN attempts left' },
    certificates: { label: 'Certificate', namedBy: 'slot' },
    'certificates.slot': {
      words: { '9A': '9A log-in', '9C': '9C signing', '9D': '9D decryption', '9E': '9E card' },
    },
    'certificates.commonName': { label: 'Name' },
    'certificates.keyAlgorithm': { label: 'Algorithm', technical: true },
    'certificates.der': { hidden: true },
  },
  person: ({ certificates = [], documentNumber }) => ({
    // The certificate of 9E names the card.
    fullName: certificates.find(({ slot, commonName }) => slot !== '9E' && commonName)?.commonName,
    issuingCountry: documentNumber && 'US',
  }),
  validUntil: ({ certificates = [], expiryDate }) =>
    [expiryDate, ...certificates.map((certificate) => certificate.expiryDate)]
      .filter(Boolean)
      .sort()[0],
};
