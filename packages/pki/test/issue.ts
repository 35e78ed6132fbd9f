// Makes certificates, sound or not, with no help from the package. Keys follow from fixed labels.
import { checkPrimeSync, createHash, createPrivateKey, createPublicKey, sign } from 'node:crypto';
import { invert } from '@noble/curves/abstract/modular.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import { bytesToNumberBE, numberToVarBytesBE } from '@noble/curves/utils.js';

export function der(tag, ...parts) {
  const value = Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'hex') : Buffer.from(part))),
  );
  const { length } = value;
  const header =
    length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length];
  return Buffer.concat([Buffer.of(tag, ...header), value]);
}

const seed = (label, outputLength) =>
  createHash('shake256', { outputLength }).update(label).digest();
const spkiOf = (key) => createPublicKey(key).export({ type: 'spki', format: 'der' });
const base64 = (bytes) => Buffer.from(bytes).toString('base64url');

function rsaKey(label) {
  const [p, q] = ['p', 'q'].map((name) => {
    let prime = bytesToNumberBE(seed(label + name, 64)) | (3n << 510n) | 1n;
    while (!checkPrimeSync(prime)) prime += 2n;
    return prime;
  });
  const d = invert(65537n, (p - 1n) * (q - 1n));
  const numbers = {
    n: p * q,
    e: 65537n,
    d,
    p,
    q,
    dp: d % (p - 1n),
    dq: d % (q - 1n),
    qi: invert(q, p),
  };
  const fields = Object.entries(numbers).map(([name, value]) => [
    name,
    base64(numberToVarBytesBE(value)),
  ]);
  const key = createPrivateKey({
    key: { kty: 'RSA', ...Object.fromEntries(fields) },
    format: 'jwk',
  });
  const ends = { sha1: '05', sha256: '0B', sha384: '0C', sha512: '0D' };
  return {
    spki: spkiOf(key),
    algorithm: (hash) => der(0x30, der(6, `2A864886F70D0101${ends[hash]}`), '0500'),
    sign: (hash, data) => sign(hash, data, key),
  };
}

function ecKey(label, curve, crv) {
  const secret = curve.utils.randomSecretKey(seed(label, curve.lengths.seed));
  const point = curve.getPublicKey(secret, false).subarray(1);
  const [x, y] = [point.subarray(0, point.length / 2), point.subarray(point.length / 2)].map(
    base64,
  );
  const ends = { sha1: '01', sha256: '0302', sha384: '0303', sha512: '0304' };
  return {
    spki: spkiOf({ key: { kty: 'EC', crv, x, y }, format: 'jwk' }),
    algorithm: (hash) => der(0x30, der(6, `2A8648CE3D04${ends[hash]}`)),
    sign: (hash, data) =>
      curve.sign(createHash(hash).update(data).digest(), secret, {
        prehash: false,
        lowS: false,
        format: 'der',
      }),
  };
}

function edKey(label) {
  const pkcs8 = der(0x30, '020100300506032B6570', der(4, der(4, seed(label, 32))));
  const key = createPrivateKey({ key: pkcs8, format: 'der', type: 'pkcs8' });
  return {
    spki: spkiOf(key),
    algorithm: () => der(0x30, '06032B6570'),
    sign: (_, data) => sign(null, data, key),
  };
}

export const KEYS = [
  rsaKey('a'),
  rsaKey('b'),
  ecKey('c', p256, 'P-256'),
  ecKey('d', p384, 'P-384'),
  ecKey('e', p521, 'P-521'),
  edKey('f'),
];

export const extension = (oid, value, isCritical = false) =>
  der(0x30, der(6, oid), isCritical ? '0101FF' : '', der(4, value));

export const nameOf = (text) =>
  der(0x30, der(0x31, der(0x30, '0603550403', der(0x0c, Buffer.from(text)))));
const timeOf = (text) => der(text.length > 13 ? 0x18 : 0x17, Buffer.from(text));

/** `editSigned` changes the bytes before they are signed, and `edit` the finished certificate. */
export function issue(terms) {
  const { signer, hash, editSigned = (bytes) => bytes, edit = (bytes) => bytes } = terms;
  const extensions = Object.values(terms.extensions).filter(Boolean);
  const signed = editSigned(
    der(
      0x30,
      terms.version,
      der(2, [terms.serial]),
      signer.algorithm(terms.signedHash ?? hash),
      nameOf(terms.issuer),
      der(0x30, timeOf(terms.from), timeOf(terms.until)),
      nameOf(terms.subject),
      terms.key.spki,
      extensions.length > 0 ? der(0xa3, der(0x30, ...extensions)) : '',
    ),
  );
  return edit(der(0x30, signed, signer.algorithm(hash), der(3, '00', signer.sign(hash, signed))));
}
