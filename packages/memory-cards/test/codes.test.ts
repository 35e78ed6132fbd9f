import { inspect } from 'node:util';
import { fromHex } from '@acr3901/codec';
import { describe, expect, test } from 'vitest';
import { bench, cells, consent, failure, memoryChip, patchedChip } from './support.js';

describe.each([
  ['SLE4428', 8, 'C0 DE', 'BA D1'],
  ['SLE5542', 3, 'C0 DE 77', 'BA D1 77'],
  ['SLE4404', 4, 'C0 DE', 'BA D1'],
  ['AT88SC101', 4, 'C0 DE', 'BA D1'],
  ['AT88SC1003', 4, 'C0 DE', 'BA D1'],
] as const)('the code of an %s', (model, attempts, code, wrong) => {
  const open = () => bench(model, memoryChip(model, { code }));

  test('counts down, stops before the last attempt, then locks', async () => {
    const { card, channel } = await open();
    for (let attemptsLeft = attempts - 1; attemptsLeft > 0; attemptsLeft--) {
      expect(await failure(card.presentCode(wrong))).toMatchObject({
        code: 'WRONG_CODE',
        attemptsLeft,
      });
    }
    expect(await card.readErrorCounter()).toMatchObject({ attemptsLeft: 1, lastAttempt: true });
    const refusal = await failure(card.presentCode(wrong, { consent: true, force: true } as never));
    expect(refusal).toMatchObject({ code: 'CONSENT_REQUIRED', attemptsLeft: 1 });
    expect(channel.starting('FF 20')).toHaveLength(attempts - 1);
    for (const value of [wrong, code]) {
      const error = await failure(card.presentCode(value, { lastAttempt: true }));
      expect(error).toMatchObject({ code: 'CARD_LOCKED', attemptsLeft: 0 });
    }
    expect(channel.starting('FF 20')).toHaveLength(attempts);
  });

  test('is really tested on a card that someone else has unlocked', async () => {
    const { card, chip } = await open();
    await (await bench(model, chip)).card.presentCode(code);
    expect((await failure(card.presentCode(wrong))).code).toBe('WRONG_CODE');
    await card.presentCode(code);
    expect((await card.readErrorCounter()).attemptsLeft).toBe(attempts);
  });

  test('is not sent if its length is wrong', async () => {
    const { card, channel } = await open();
    expect((await failure(card.presentCode(`${code} 00`))).code).toBe('INVALID_ARGUMENT');
    expect((await failure(card.changeCode(code, '00'))).code).toBe('INVALID_ARGUMENT');
    expect(channel.sent).toEqual([]);
  });

  test.each(['12', '00', 'FF'])('can be changed to all %s', async (byte) => {
    const { card } = await open();
    const next = byte.repeat(card.map.codeLength);
    await card.changeCode(code, next);
    expect((await failure(card.presentCode(code))).code).toBe('WRONG_CODE');
    await card.presentCode(next);
  });

  test('is known to be unchanged when the chip drops the change', async () => {
    const { card, channel } = await open();
    channel.intercept = (apdu) => (/^FF D[02]/.test(apdu) ? '90 00' : undefined);
    expect((await failure(card.changeCode(code, wrong))).code).toBe('VERIFY_FAILED');
    await card.presentCode(code);
  });

  test('stays out of errors and of inspect', async () => {
    const { card, channel } = await open();
    const errors = [
      await failure(card.presentCode(wrong)),
      await failure(card.presentCode(`${code}Z`)),
    ];
    channel.intercept = (apdu) => (/^FF D/.test(apdu) ? '6F 00' : undefined);
    errors.push(await failure(card.changeCode(code, wrong)));
    const shown = inspect([card, errors], { depth: 9, showHidden: true });
    expect(shown).not.toMatch(/\b(C0\W*DE|BA\W*D1)|192,\s*222|186,\s*209/i);
  });
});

test('a write before the code is VERIFY_FAILED, though the chip answers 90 00', async () => {
  const { card } = await bench('SLE4442');
  expect(await failure(card.write(0x20, 'FF 01'))).toMatchObject({
    code: 'VERIFY_FAILED',
    address: 0x21,
    written: 1,
  });
});

test('a counter that no SLE4442 gives stops the code', async () => {
  const { card, channel } = await bench('SLE4442');
  channel.intercept = (apdu) => (apdu.startsWith('FF B1') ? 'FF FF FF FF 90 00' : undefined);
  expect((await failure(card.presentCode('FFFFFF'))).code).toBe('PROTOCOL');
  expect(channel.starting('FF 20')).toEqual([]);
});

test('a foreign failure is wrapped, with the outcome unknown', async () => {
  const { card, channel } = await bench('SLE4442');
  channel.intercept = (apdu) =>
    apdu.startsWith('FF 20') ? Promise.reject(new Error(apdu)) : undefined;
  const error = await failure(card.presentCode('C0DE77'));
  expect(error).toMatchObject({ code: 'READER_ERROR', outcomeUnknown: true });
  expect(error.message).not.toContain('C0');
});

test('a half-protected code is not half changed', async () => {
  const { card, chip } = await bench(
    'SLE4428',
    patchedChip('SLE4428', { protection: { 127: '7F' } }),
  );
  expect((await failure(card.changeCode('FFFF', '1234'))).code).toBe('INVALID_ARGUMENT');
  expect(cells(chip, 0x3fe, 2)).toBe('FF FF');
});

describe('protection', () => {
  test('needs consent, the code and the present contents', async () => {
    const { card, channel } = await bench('SLE4442');
    expect((await failure(card.protect(0, 'A2 13'))).code).toBe('CONSENT_REQUIRED');
    expect(await failure(card.protect(0, 'A2 14', consent))).toMatchObject({
      code: 'VERIFY_FAILED',
      address: 1,
    });
    expect(channel.starting('FF D1')).toEqual([]);
    expect(await failure(card.protect(0, 'A2 13', consent))).toMatchObject({
      code: 'VERIFY_FAILED',
      address: 0,
    });
    await card.presentCode('FFFFFF');
    await card.protect(1, '13 10', consent);
    expect(await card.readProtection(0, card.size)).toEqual([1, 2]);
  });

  test('covers long and unaligned ranges', async () => {
    const { card } = await bench('SLE4418');
    await card.protect(251, 'FF'.repeat(70), consent);
    expect(await card.readProtection(3, 1021)).toEqual(
      Array.from({ length: 70 }, (_, i) => 251 + i),
    );
  });

  test.each([
    ['SLE4442', 0x1f],
    ['SLE4428', 0x3fc],
  ] as const)('on an %s ends at %i', async (model, last) => {
    const { card, channel } = await bench(model);
    expect((await failure(card.protect(last, fromHex('FFFF'), consent))).code).toBe(
      'INVALID_ARGUMENT',
    );
    expect(channel.sent).toEqual([]);
  });
});
