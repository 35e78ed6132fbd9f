import { toHex } from '@acr3901/codec';
import { lookUp } from '../fields.js';

const CURVES: Record<string, string> = {
  '2A8648CE3D030107': 'p256',
  '2B81040022': 'p384',
  '2B81040023': 'p521',
  '2B2403030208010107': 'brainpoolP256r1',
  '2B240303020801010B': 'brainpoolP384r1',
  '2B240303020801010D': 'brainpoolP512r1',
  '2B8104000A': 'secp256k1',
  // OpenPGP and X.509 each have their own identifiers for these two.
  '2B06010401DA470F01': 'ed25519',
  '2B060104019755010501': 'cv25519',
  '2B6570': 'ed25519',
  '2B656E': 'cv25519',
  '2B6571': 'ed448',
  '2B656F': 'cv448',
};

/** A curve's name, by the content of its object identifier. */
export const curveName = (oid: Uint8Array): string | undefined => lookUp(CURVES, toHex(oid));
