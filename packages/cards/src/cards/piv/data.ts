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
  labels: {
    certificates: 'Certificate',
    fascn: 'FASC-N',
    guid: 'GUID',
    pinAttemptsLeft: 'PIN attempts left',
    pinReference: 'PIN reference',
  },
};
