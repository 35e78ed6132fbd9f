import { createHash } from 'node:crypto';
import { CARD_TYPES } from '@acr3901/cards';
import { lacking, outsideData, readJson } from '@acr3901-internal/testing/needs';

const files = ['cards-identity.json', 'cards-standard.json'].map(outsideData);

export const missing = lacking(...files);
export const [identity, standard] = files.map((file) => (missing.length ? {} : readJson(file)));

/** The cases of the types that the product reads. */
export const cases = [identity, standard]
  .flatMap((vectors) => vectors.cases ?? [])
  .filter(({ type }) => CARD_TYPES.includes(type));

export const caseNamed = (id: string) => cases.find((vector) => vector.id === id);

export const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

/** A result in the form of the vectors, which give a photo's digest and no certificate. */
export function comparable({ photo, certificates, ...data }) {
  if (photo) data.photo = { length: photo.length, sha256: sha256(photo) };
  if (certificates) data.certificates = certificates.map(({ der, ...rest }) => rest);
  return data;
}

/** The vectors write null for a field that must be absent. */
export const expectedOf = ({ type, expected }, fields = expected) =>
  Object.fromEntries(Object.entries({ type, ...fields }).filter(([, value]) => value !== null));
