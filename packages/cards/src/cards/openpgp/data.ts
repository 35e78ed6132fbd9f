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

const MANUFACTURERS = {
  '0000': 'test card',
  '0001': 'PPC Card Systems',
  '0005': 'ZeitControl',
  '0006': 'Yubico',
  '0009': 'Fidesmo',
  '000B': 'Feitian',
  '000F': 'Nitrokey',
  F517: 'FSIJ',
  FFFF: 'test card',
};

export const display: CardDisplay<OpenPgp> = {
  title: 'OpenPGP card',
  fields: {
    manufacturerId: { label: 'Manufacturer', words: MANUFACTURERS, technical: true },
    version: { technical: true },
    pinAttemptsLeft: { label: 'PIN attempts left' },
    resetCodeAttemptsLeft: { technical: true },
    adminPinAttemptsLeft: { label: 'Admin PIN attempts left', technical: true },
    signatureCount: { label: 'Signatures made' },
    keys: { label: 'Key', namedBy: 'usage' },
    'keys.usage': { words: { sign: 'signing', decrypt: 'decryption', authenticate: 'log-in' } },
    'keys.keyAlgorithm': { label: 'Algorithm', technical: true },
    'keys.creationDate': { label: 'Created on' },
  },
};
