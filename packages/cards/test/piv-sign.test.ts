import { verify, X509Certificate } from 'node:crypto';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { describe, expect, test } from 'vitest';
import { readCard, readPivCertificate, signWithPiv } from '../src/index.js';
import { ascii, channelOf, failureOf, specimen } from './support.js';

const data = Buffer.from('to be signed');
const pin = '123456';
const pinsSent = ({ seen }) => seen.filter((command) => /^002000..08/.test(command));
const withKey = (slot, keyAlgorithm, options?) =>
  specimen('piv', { certificates: [{ slot, keyAlgorithm }] }, options);

describe.each(['rsa1024', 'rsa2048', 'rsa3072', 'rsa4096', 'p256', 'p384'])('%s', (algorithm) => {
  test.each([
    ['SHA-256', 1, 'der'],
    ['SHA-384', 0, 'der'],
    ['SHA-512', 1, 'raw'],
  ])('signs with %s on T=%i, as %s, what Node verifies', async (hash, protocol, format) => {
    const card = withKey('9C', algorithm, { protocol });
    const signature = await signWithPiv(card, { slot: '9C', data, hash, pin, format });
    const { publicKey } = new X509Certificate((await readPivCertificate(card, '9C')).der);
    const key = { key: publicKey, dsaEncoding: format === 'raw' ? 'ieee-p1363' : 'der' };
    expect(verify(hash, data, key, signature)).toBe(true);
  });
});

test("a signature that the slot's key did not make is not returned", async () => {
  const answer = `7C2A8228 3026 020105 022100${'7F'.repeat(32)} 9000`;
  const card = channelOf(createSpecimen('piv'), (command) =>
    /^0087/.test(command) ? answer : undefined,
  );
  for (const slot of ['9C', '9E'])
    expect((await failureOf(signWithPiv(card, { slot, data, pin }))).code).toBe('VERIFY_FAILED');
});

test('9E is sent no PIN, and 9C signs twice', async () => {
  const card = specimen('piv');
  await signWithPiv(card, { slot: '9E', data, pin: 'wrong!' });
  expect(pinsSent(card)).toEqual([]);
  await Promise.all([1, 2].map(() => signWithPiv(card, { slot: '9C', data, pin })));
  expect(pinsSent(card)).toHaveLength(2);
});

test('the global PIN is used where the card prefers it', async () => {
  const card = specimen('piv', { pinReference: 0 });
  await signWithPiv(card, { slot: '9A', data, pin });
  expect(pinsSent(card)).toEqual([`0020000008${ascii(pin)}FFFF`]);
});

test.each([
  ['00CB3FFF035C017E', '6581'],
  ['00C0000014', '6F00'],
])('no PIN is guessed at when %s for the discovery object gives %s', async (start, answer) => {
  const card = channelOf(createSpecimen('piv', { pinReference: 0 }, { protocol: 0 }), (command) =>
    command.startsWith(start) ? answer : undefined,
  );
  const error = await failureOf(signWithPiv(card, { slot: '9A', data, pin }));
  expect(error).toMatchObject({ code: 'CARD_STATUS', file: 'discovery object (7E)' });
  expect(card.seen.filter((command) => command.startsWith('0020'))).toEqual([]);
});

test.each(['standard', 'yubikey-neo'])(
  'a %s card is not locked by a repeated call',
  async (chip) => {
    const card = specimen('piv', { pinAttemptsLeft: 2 }, { chip });
    const attempt = (more) =>
      failureOf(signWithPiv(card, { slot: '9A', data, pin: '654321', ...more }));
    expect(await attempt({})).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 1 });
    expect(await attempt({})).toMatchObject({ code: 'CONSENT_REQUIRED', option: 'lastAttempt' });
    expect(await attempt({ consent: true })).toMatchObject({ code: 'CONSENT_REQUIRED' });
    expect((await readCard(card)).pinAttemptsLeft).toBe(1);
    expect(await attempt({ lastAttempt: true })).toMatchObject({ code: 'CARD_LOCKED' });
    expect(await attempt({ lastAttempt: true })).toMatchObject({ code: 'CARD_LOCKED' });
    expect(pinsSent(card)).toHaveLength(2);
  },
);

test.each([
  { slot: '9B' },
  { hash: 'SHA-1' },
  { format: 'pem' },
  { data: 'cafe' },
  { pin: undefined },
  { pin: '12345' },
  { pin: '123456789' },
  { pin: '12345ä' },
  { pin: 123456 },
])('%j is refused with nothing sent', async (wrong) => {
  const card = specimen('piv');
  const error = await failureOf(signWithPiv(card, { slot: '9A', data, pin, ...wrong }));
  expect([error.code, card.seen]).toEqual(['INVALID_ARGUMENT', []]);
});

test.each([
  ['an empty slot', () => withKey('9C', 'p256'), 'NOT_FOUND'],
  ['another card', () => specimen('openpgp'), 'UNKNOWN_CARD'],
])('%s is sent no PIN', async (_, make, code) => {
  const card = make();
  const error = await failureOf(signWithPiv(card, { slot: '9A', data, pin }));
  expect([error.code, pinsSent(card)]).toEqual([code, []]);
});
