import type { CardDisplay } from '../../card-driver.js';

export interface OpenPgpKey {
  usage: 'sign' | 'decrypt' | 'authenticate';
  /** Such as `rsa2048` or `ed25519`. */
  keyAlgorithm?: string;
  fingerprint: string;
  creationDate?: string;
}

/** An OpenPGP card or token. */
export interface OpenPgp {
  type: 'openpgp';
  givenNames?: string;
  surname?: string;
  documentNumber?: string;
  manufacturerId?: string;
  version?: string;
  pinAttemptsLeft?: number;
  resetCodeAttemptsLeft?: number;
  adminPinAttemptsLeft?: number;
  signatureCount?: number;
  keys: OpenPgpKey[];
}

export const display: CardDisplay<OpenPgp> = {
  title: 'OpenPGP card',
  labels: {
    adminPinAttemptsLeft: 'Admin PIN attempts left',
    pinAttemptsLeft: 'PIN attempts left',
    keys: 'Key',
    manufacturerId: 'Manufacturer',
  },
};
