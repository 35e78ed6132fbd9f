import { createCipheriv, createDecipheriv } from 'node:crypto';
import {
  answerChallenge,
  defaultMasterKey,
  encryptKeyRewrite,
  seal,
  toMasterKey,
  unseal,
} from '@acr3901/auth';
import { concatBytes, encodeFrame, fromHex, toHex } from '@acr3901/codec';
import { pattern } from '@acr3901-internal/testing/cards';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

// The reader's side is played by OpenSSL, which shares no code with our cipher.
const cipher = (make) => (key, data) =>
  new Uint8Array(make('aes-128-cbc', key, new Uint8Array(16)).setAutoPadding(false).update(data));
const [encrypt, decrypt] = [cipher(createCipheriv), cipher(createDecipheriv)];

const KEY = fromHex('00112233445566778899AABBCCDDEEFF');
const [READER_RANDOM, HOST_RANDOM] = [pattern(16), pattern(32).slice(16)];
const CHALLENGE = encrypt(KEY, READER_RANDOM);
const failure = (code) => expect.objectContaining({ code });

describe('a master key', () => {
  test('is copied, from bytes or hex', () => {
    const given = KEY.slice();
    const key = toMasterKey(given);
    given.fill(0);
    expect([key, toMasterKey(toHex(KEY, ' '))]).toEqual([KEY, KEY]);
  });

  test.each([0, 15, 17, 32])('of %i bytes is refused, without being shown', (length) => {
    expect(() => toMasterKey(pattern(length))).toThrow(`A master key has 16 bytes, not ${length}.`);
    expect(() => answerChallenge(pattern(length), CHALLENGE)).toThrow(failure('INVALID_ARGUMENT'));
  });

  test('from the factory cannot be spoilt for others', () => {
    defaultMasterKey().fill(0);
    expect(toHex(defaultMasterKey())).toBe('FF'.repeat(16));
  });
});

describe('the handshake', () => {
  const handshake = () => answerChallenge(KEY, CHALLENGE, HOST_RANDOM);
  const readerProof = encrypt(KEY, HOST_RANDOM);

  test('proves both randoms, and makes the session key from their first halves', () => {
    expect(encrypt(KEY, handshake().proof)).toEqual(concatBytes(HOST_RANDOM, READER_RANDOM));
    expect(handshake().finish(readerProof)).toEqual(
      concatBytes(READER_RANDOM.slice(0, 8), HOST_RANDOM.slice(0, 8)),
    );
  });

  test("refuses a reader's proof with any byte changed, missing or added", () => {
    const changed = [...readerProof.keys()].map((at) => readerProof.with(at, readerProof[at] ^ 1));
    for (const proof of [
      ...changed,
      readerProof.slice(0, 15),
      concatBytes(readerProof, [0]),
      new Uint8Array(),
    ]) {
      expect(() => handshake().finish(proof)).toThrow(failure('AUTH_FAILED'));
    }
  });

  test.each([0, 15, 32])('refuses a random of %i bytes', (length) => {
    expect(() => answerChallenge(KEY, pattern(length))).toThrow(failure('PROTOCOL'));
    expect(() => answerChallenge(KEY, CHALLENGE, pattern(length))).toThrow(failure('PROTOCOL'));
    expect(() => encryptKeyRewrite(KEY, KEY, pattern(length))).toThrow(failure('PROTOCOL'));
  });

  test('draws a new random each time, and none without a secure source', () => {
    expect(answerChallenge(KEY, CHALLENGE).proof).not.toEqual(
      answerChallenge(KEY, CHALLENGE).proof,
    );
    vi.stubGlobal('crypto', undefined);
    onTestFinished(() => vi.unstubAllGlobals());
    expect(() => answerChallenge(KEY, CHALLENGE)).toThrow(failure('UNSUPPORTED'));
  });
});

describe('the envelope', () => {
  const padded = (frame, filler) => {
    const bytes = encodeFrame(frame);
    return concatBytes(bytes, new Uint8Array(-bytes.length & 15).fill(filler));
  };
  const fromReader = (plain) => ({ type: 0x22, payload: encrypt(KEY, plain) });

  test.each([0, 11, 12, 13, 255, 261, 4000])('carries %i bytes each way', (length) => {
    const frame = { type: 0x6f, payload: pattern(length) };
    const { type, payload } = seal(KEY, frame);
    expect([type, decrypt(KEY, payload), frame.payload]).toEqual([
      0x72,
      padded(frame, 0),
      pattern(length),
    ]);
    expect(unseal(KEY, fromReader(padded(frame, 0xff)))).toEqual(frame);
  });

  test('gives a reply that the next one does not overwrite', () => {
    const [first] = [1, 2].map((byte) =>
      unseal(KEY, fromReader(padded({ type: 0x11, payload: Uint8Array.of(byte) }, 0))),
    );
    expect(first.payload).toEqual(Uint8Array.of(1));
  });

  test('does not take a plain frame, or our own envelope, for a reply', () => {
    const frame = { type: 0x11, payload: pattern(16) };
    expect([unseal(KEY, frame), unseal(KEY, seal(KEY, frame))]).toEqual([undefined, undefined]);
  });

  test('refuses a part of a block, a bad inner checksum, and a frame that is too long', () => {
    const plain = padded({ type: 0x11, payload: pattern(4) }, 0);
    expect(() => unseal(KEY, { type: 0x22, payload: pattern(17) })).toThrow(failure('PROTOCOL'));
    expect(() => unseal(KEY, fromReader(plain.with(4, 0x55)))).toThrow(failure('PROTOCOL'));
    expect(() => seal(KEY, { type: 0x6f, payload: pattern(0xffff) })).toThrow(
      failure('INVALID_ARGUMENT'),
    );
  });
});

test('a key rewrite encrypts its two blocks apart, since chained they would store another key', () => {
  expect(encryptKeyRewrite(KEY, HOST_RANDOM, READER_RANDOM)).toEqual(
    concatBytes(encrypt(KEY, READER_RANDOM), encrypt(KEY, HOST_RANDOM)),
  );
  expect(() => encryptKeyRewrite(KEY, pattern(15), READER_RANDOM)).toThrow(
    failure('INVALID_ARGUMENT'),
  );
});
