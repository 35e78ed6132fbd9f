import { createHash, generateKeyPairSync, privateEncrypt, sign } from 'node:crypto';
import { convertSignature, encodePublicKey, parsePublicKey, verifySignature } from '@acr3901/pki';
import { survivesAnyBytes } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const CURVES = ['P-256', 'P-384', 'P-521', 'brainpoolP256r1', 'brainpoolP384r1', 'brainpoolP512r1'];
const KEYS = [
  ['rsa', { modulusLength: 1024 }],
  ['rsa', { modulusLength: 2048, publicExponent: 3 }],
  ['ed25519', {}],
  ...CURVES.map((namedCurve) => ['ec', { namedCurve }]),
].map(([type, options]) => {
  const { publicKey, privateKey } = generateKeyPairSync(type, options);
  const spki = new Uint8Array(publicKey.export({ type: 'spki', format: 'der' }));
  return { type, options, privateKey, publicKey: spki };
});
const data = Buffer.from('Hello');

test.each(KEYS)("$type $options agrees with Node's crypto", ({ type, privateKey, publicKey }) => {
  expect(encodePublicKey(parsePublicKey(publicKey))).toEqual(publicKey);
  for (const hash of ['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512']) {
    const name = hash.replace('-', '');
    const signature = sign(type === 'ed25519' ? null : name, data, privateKey);
    const good = { publicKey, hash, data, signature };
    expect(verifySignature(good)).toBe(true);
    expect(verifySignature({ ...good, data: Buffer.from('Hullo') })).toBe(false);
    for (const spoiled of [
      signature.subarray(1),
      Buffer.concat([signature, Buffer.of(0)]),
      Buffer.alloc(signature.length),
    ])
      expect(verifySignature({ ...good, signature: spoiled })).toBe(false);
    if (type === 'ed25519') continue;
    const digest = createHash(name).update(data).digest();
    expect(verifySignature({ publicKey, hash, digest, signature })).toBe(true);
  }
});

test.each(KEYS.filter(({ type }) => type === 'ec'))(
  '$options has two forms',
  ({ privateKey, publicKey }) => {
    const { curve } = parsePublicKey(publicKey);
    const raw = new Uint8Array(
      sign('sha256', data, { key: privateKey, dsaEncoding: 'ieee-p1363' }),
    );
    const der = convertSignature(raw, { curve, from: 'raw', to: 'der' });
    expect(convertSignature(der, { curve, from: 'der', to: 'raw' })).toEqual(raw);
    const verify = (signature, format) => verifySignature({ publicKey, data, signature, format });
    expect([verify(raw, 'raw'), verify(der), verify(raw), verify(der, 'raw')]).toEqual([
      true,
      true,
      false,
      false,
    ]);
  },
);

test('an RSA block with the digest in it, but no DigestInfo, is refused', () => {
  const [{ privateKey, publicKey }] = KEYS;
  const signature = privateEncrypt(privateKey, createHash('sha256').update(data).digest());
  expect(verifySignature({ publicKey, data, signature })).toBe(false);
});

test.each([
  [{}, 'either data or digest'],
  [{ data, digest: Buffer.alloc(32) }, 'either data or digest'],
  [{ digest: Buffer.alloc(20) }, '32 bytes, not 20'],
  [{ data: 'Hello' }, 'Uint8Array'],
  [{ data, hash: 'MD5' }, 'not MD5'],
  [{ data, format: 'pem' }, 'not pem'],
])('refuses %o', (options, message) => {
  expect(() =>
    verifySignature({ publicKey: KEYS[0].publicKey, signature: data, ...options }),
  ).toThrow(message);
});

test.each([
  ['rsa', { modulusLength: 512 }],
  ['ec', { namedCurve: 'secp256k1' }],
  ['x25519', {}],
])('%s %o is unsupported', (type, options) => {
  const der = generateKeyPairSync(type, options).publicKey.export({ type: 'spki', format: 'der' });
  expect(() => parsePublicKey(der)).toThrow(expect.objectContaining({ code: 'UNSUPPORTED' }));
});

test('the key parser only returns or refuses', () => {
  survivesAnyBytes(parsePublicKey, fc.constantFrom(...KEYS.map(({ publicKey }) => publicKey)));
});
