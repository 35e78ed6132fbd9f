import { concatBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { ECDSA } from '@noble/curves/abstract/weierstrass.js';
import { brainpoolP256r1, brainpoolP384r1, brainpoolP512r1 } from '@noble/curves/misc.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import { decode, oidOf } from './der.js';

/** The curves on which ECDSA signatures can be verified. */
export type CurveName =
  'p256' | 'p384' | 'p521' | 'brainpoolP256r1' | 'brainpoolP384r1' | 'brainpoolP512r1';

interface Curve {
  oid: string;
  ecdsa: ECDSA;
}

const CURVES: Record<CurveName, Curve> = {
  p256: { oid: '1.2.840.10045.3.1.7', ecdsa: p256 },
  p384: { oid: '1.3.132.0.34', ecdsa: p384 },
  p521: { oid: '1.3.132.0.35', ecdsa: p521 },
  brainpoolP256r1: { oid: '1.3.36.3.3.2.8.1.1.7', ecdsa: brainpoolP256r1 },
  brainpoolP384r1: { oid: '1.3.36.3.3.2.8.1.1.11', ecdsa: brainpoolP384r1 },
  brainpoolP512r1: { oid: '1.3.36.3.3.2.8.1.1.13', ecdsa: brainpoolP512r1 },
};

export function curveNamed(name: CurveName): Curve {
  if (Object.keys(CURVES).includes(name)) return CURVES[name];
  throw new Acr3901Error('UNSUPPORTED', `The curve ${name} is not supported.`);
}

export const findCurve = (oid: string): CurveName | undefined =>
  (Object.keys(CURVES) as CurveName[]).find((name) => CURVES[name].oid === oid);

/** The curve whose object identifier has this content, as OpenPGP and tachograph cards give it. */
export function curveOfOid(content: Uint8Array): CurveName | undefined {
  try {
    return findCurve(oidOf(decode(concatBytes([0x06, content.length], content))));
  } catch {
    return undefined;
  }
}
