// Node's OpenSSL checks what the specimens sign.
import {
  constants,
  createHash,
  createPublicKey,
  publicDecrypt,
  verify,
  X509Certificate,
} from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { splitBytes, toHex } from '@acr3901/codec';
import { findTlv, parseTlv } from '@acr3901/iso7816';
import { describe, expect, test } from 'vitest';
import { join, tlv } from '../../src/bytes.js';
import { rsaKey } from '../../src/specimens/kit/keys.js';
import { createSpecimen } from '../../src/specimens.js';
import { ask, fetch, wholeFile } from './talk.js';

const digest = (hash, data) => createHash(hash).update(data).digest();
const rsaPublicKey = (modulus) =>
  createPublicKey({
    format: 'jwk',
    key: { kty: 'RSA', e: 'AQAB', n: Buffer.from(modulus).toString('base64url') },
  });
const recover = (key, signature) =>
  publicDecrypt({ key, padding: constants.RSA_NO_PADDING }, signature);

test.each([
  [{}, 'sha384', []],
  [{ applet: '1.7' }, 'sha256', []],
  [{ applet: '1.7', hash: 'SHA-1' }, 'sha1', []],
  [{ applet: '1.7' }, 'sha256', ['identity']],
  [{}, 'sha384', ['address', 'photo']],
])('a Belgian card %j is signed with %s, but for %j', async (options, hash, forged) => {
  const card = createSpecimen('belgian-id', {}, { ...options, forged });
  const read = (path) => wholeFile(card, `00A4080C 06 3F00 ${path}`);
  const { publicKey } = new X509Certificate(await read('DF00503C'));
  const [identity, first, address, second, photo] = [
    await read('DF014031'),
    await read('DF014032'),
    await read('DF014033'),
    await read('DF014034'),
    await read('DF014035'),
  ];
  const holds = (data, file) =>
    verify(hash, data, publicKey, hash === 'sha384' ? file.subarray(0, 2 + file[1]) : file);
  const checks = {
    identity: holds(identity, first),
    address: holds(join(address.subarray(0, address.indexOf(0)), first), second),
    photo: identity.includes(digest(hash, photo)),
  };
  expect(Object.keys(checks).filter((name) => !checks[name])).toEqual(forged);
});

describe('a PIV card', () => {
  const TAGS = { '9A': '5FC105', '9C': '5FC10A', '9D': '5FC10B', '9E': '5FC101' };
  const VERIFY = '00200080 08 313233343536FFFF';

  async function selected(fields) {
    const card = createSpecimen('piv', fields);
    await fetch(card, '00A40400 09 A00000030800001000 00');
    return card;
  }

  async function certificateOf(card, slot) {
    const [{ value }] = parseTlv(await fetch(card, `00CB3FFF 05 5C03 ${TAGS[slot]} 00`));
    const stored = value.subarray(4, -5);
    expect(value.at(-3)).toBe(Number(slot === '9C'));
    return new X509Certificate(slot === '9C' ? gunzipSync(stored) : stored);
  }

  /** Sends all but the last piece of a request, and returns that. */
  function request(card, algorithm, slot, input) {
    const commands = splitBytes(tlv(0x7c, '8200', tlv(0x81, input)), 255).map(
      (piece) => `87 ${algorithm} ${slot} ${toHex([piece.length, ...piece])}`,
    );
    for (const command of commands.slice(0, -1)) expect(ask(card, `10 ${command}`)).toBe('9000');
    return `00 ${commands.at(-1)} 00`;
  }

  test.each([
    ['rsa1024', '06', 128],
    ['rsa2048', '07', 256],
    ['rsa3072', '05', 384],
    ['rsa4096', '16', 512],
    ['p256', '11', 32],
    ['p384', '14', 48],
  ])('signs with a different %s key in each slot', async (keyAlgorithm, algorithm, size) => {
    const slots = Object.keys(TAGS);
    const card = await selected({ certificates: slots.map((slot) => ({ slot, keyAlgorithm })) });
    const [message, hash] = [Buffer.from('message'), `sha${8 * size}`];
    const keys = new Set();
    for (const slot of slots) {
      const certificate = await certificateOf(card, slot);
      expect(certificate.verify(rsaPublicKey(rsaKey(2048, 5).modulus))).toBe(true);
      const { publicKey } = certificate;
      keys.add(publicKey.export({ type: 'spki', format: 'pem' }));
      const input = size > 48 ? Buffer.alloc(size, 7) : digest(hash, message);
      await fetch(card, VERIFY);
      const { value } = findTlv(
        parseTlv(await fetch(card, request(card, algorithm, slot, input))),
        0x82,
      );
      expect(
        size > 48
          ? recover(publicKey, value).equals(input)
          : verify(hash, message, publicKey, value),
      ).toBe(true);
    }
    expect(keys.size).toBe(4);
  });

  test('wants the PIN once for 9A, just before for 9C, and not at all for 9E', async () => {
    const card = await selected({
      certificates: Object.keys(TAGS).map((slot) => ({ slot, keyAlgorithm: 'p256' })),
    });
    const sign = (slot, algorithm = '11', size = 32) =>
      ask(card, request(card, algorithm, slot, new Uint8Array(size))).slice(-4);
    expect([sign('9A'), sign('9C'), sign('9E')]).toEqual(['6982', '6982', '9000']);
    ask(card, VERIFY);
    expect([sign('9C'), sign('9C'), sign('9A'), sign('9A')]).toEqual([
      '9000',
      '6982',
      '9000',
      '9000',
    ]);
    ask(card, VERIFY);
    ask(card, '00200080');
    expect([sign('9C'), sign('9A', '07'), sign('9A', '11', 31)]).toEqual(['6982', '6A86', '6A80']);
  });
});

describe('a tachograph card', () => {
  async function read(card, id, length) {
    await fetch(card, `00A4020C 02 ${id}`);
    return fetch(card, `00B00000 ${toHex([length])}`);
  }

  async function signedHolder(card, size) {
    const holder = await read(card, '0520', 143);
    await fetch(card, '802A9000');
    return [holder, await fetch(card, `002A9E9A ${toHex([size])}`)];
  }

  test('of generation 1 signs with the key that its certificates lead to', async () => {
    const card = createSpecimen('tachograph');
    await fetch(card, '00A4040C 06 FF544143484F');
    let key = rsaPublicKey(rsaKey(1024, 2).modulus);
    for (const id of ['C108', 'C100']) {
      const certificate = await read(card, id, 194);
      const block = recover(key, certificate.subarray(0, 128));
      const content = join(block.subarray(1, 107), certificate.subarray(128, 186));
      expect(block.subarray(107, 127)).toEqual(digest('sha1', content));
      key = rsaPublicKey(content.subarray(28, 156));
    }
    const [holder, signature] = await signedHolder(card, 128);
    expect(verify('sha1', holder, key, signature)).toBe(true);
  });

  test.each([
    ['p256', 'sha256', 204],
    ['p384', 'sha384', 266],
    ['p521', 'sha512', 341],
    ['brainpoolP256r1', 'sha256', 205],
    ['brainpoolP384r1', 'sha384', 270],
    ['brainpoolP512r1', 'sha512', 337],
  ])('of generation 2 signs on %s with %s', async (curve, hash, length) => {
    const card = createSpecimen('tachograph', {}, { curve });
    await fetch(card, '00A4040C 06 FF534D524454');
    const certificate = join(
      await read(card, 'C101', 200),
      await fetch(card, `00B000C8 ${toHex([length - 200])}`),
    );
    const [oid, point] = [0x06, 0x86].map((tag) => findTlv(parseTlv(certificate), tag).value);
    const spki = tlv(
      0x30,
      tlv(0x30, tlv(0x06, '2A8648CE3D0201'), tlv(0x06, oid)),
      tlv(0x03, '00', point),
    );
    const [holder, signature] = await signedHolder(card, point.length - 1);
    const key = { key: spki, format: 'der', type: 'spki', dsaEncoding: 'ieee-p1363' };
    expect(verify(hash, holder, key, signature)).toBe(true);
  });
});
