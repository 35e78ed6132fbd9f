import { fromHex, toHex } from '@acr3901/codec';
import { isoCard } from '@acr3901/simulator';
import { describe, expect, test } from 'vitest';
import { pattern, watchedCard } from '../../../test/support/cards.js';
import { pinState, readBinary, readRecords, select, transmit, verifyPin } from '../src/index.js';

/** Gives the answers in turn, and the last one for ever. */
function scripted(...answers: string[]) {
  return watchedCard({
    atr: new Uint8Array(),
    exchange: () => fromHex(answers.length > 1 ? answers.shift() : answers[0]),
  });
}

describe('transmit', () => {
  test.each([
    [
      'joins 61xx rounds',
      '00A4040001AA',
      ['6101', 'AA6100', 'BB9000'],
      ['00C0000001', '00C0000000'],
      'AABB',
    ],
    [
      'keeps only the channel of a proprietary class',
      '8DCA000001AA',
      ['6101', 'AA9000'],
      ['01C0000001'],
      'AA',
    ],
    ['keeps a high channel', 'E5CA000001AA', ['6101', 'AA9000'], ['45C0000001'], 'AA'],
    ["follows a SIM's 9Fxx", 'A0A40000023F00', ['9F01', 'AA9000'], ['A0C0000001'], 'AA'],
    ['corrects Le', '00CA000000', ['6C01', 'AA9000'], ['00CA000001'], 'AA'],
    [
      'corrects the Le of GET RESPONSE',
      '00CA000001AA',
      ['6102', '6C01', 'AA9000'],
      ['00C0000002', '00C0000001'],
      'AA',
    ],
    ['corrects Le only once', '00CA000000', ['6C01', '6C02'], ['00CA000001'], ''],
    ['never repeats a command with data', '00DC000001AA00', ['6C01'], [], ''],
    ['never repeats under secure messaging', '0CB0000000', ['6C01'], [], ''],
    ['leaves 61xx of class FF alone', 'FF84000001AA', ['6102'], [], ''],
    ['leaves 6Cxx of class FF alone', 'FFB0000000', ['6C02'], [], ''],
    ['leaves 9Fxx of other classes alone', '00CA000001', ['9F01'], [], ''],
  ])('%s', async (_, apdu, answers, followUps, data) => {
    const channel = scripted(...answers);
    const response = await transmit(channel, apdu);
    expect(channel.seen).toEqual([apdu, ...followUps]);
    expect(toHex(response.data)).toBe(data);
    expect(response.sw).toBe(Number.parseInt(answers.at(-1).slice(-4), 16));
  });

  test('stops after 1,024 rounds', async () => {
    const channel = scripted('AA6101');
    await expect(transmit(channel, '00CA000001')).rejects.toMatchObject({ code: 'PROTOCOL' });
    expect(channel.seen).toHaveLength(1 + 1024);
  });

  test('drops Le from case 4 only on T=0, and takes another GET RESPONSE class', async () => {
    const channel = { ...scripted('6101', '9000'), protocol: 0 };
    await transmit(channel, '80CA000001AA00', { getResponseClass: 0x80 });
    await transmit({ ...channel, protocol: 1 }, '80CA000001AA00');
    expect(channel.seen).toEqual(['80CA000001AA', '80C0000001', '80CA000001AA00']);
  });

  test('sends nothing that is malformed or aborted', async () => {
    const channel = scripted('9000');
    await expect(transmit(channel, '00A4040005AA')).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
    });
    await expect(
      transmit(channel, '00A40400', { signal: AbortSignal.abort() }),
    ).rejects.toMatchObject({ code: 'ABORTED' });
    expect(channel.seen).toEqual([]);
  });
});

describe.each([0, 1] as const)('files on T=%i', (protocol) => {
  const card = (size: number) => ({
    ...isoCard({
      protocol,
      files: [
        { id: 1, data: pattern(size) },
        { id: 2, records: ['AA', 'BBCC'] },
      ],
    }),
    protocol,
  });

  test.each([1, 256, 600])('reads a file of %i bytes to its end', async (size) => {
    const channel = card(size);
    const progress = [];
    await select(channel, { file: 1 }, { response: false });
    expect(await readBinary(channel, { onProgress: ({ done }) => progress.push(done) })).toEqual(
      pattern(size),
    );
    expect(progress).toHaveLength(Math.ceil(size / 256));
    expect(progress.at(-1)).toBe(size);
  });

  test('reads a range, and no further than an offset can name', async () => {
    const channel = card(33000);
    await select(channel, { path: '0001' });
    expect(await readBinary(channel, { offset: 250, length: 300, chunkSize: 100 })).toEqual(
      pattern(550).slice(250),
    );
    await expect(readBinary(channel, { offset: 32700 })).rejects.toMatchObject({
      code: 'UNSUPPORTED',
    });
  });

  test('reads records, and reports a refusal', async () => {
    expect((await readRecords(card(1), { sfi: 2 })).map((record) => toHex(record))).toEqual([
      'AA',
      'BBCC',
    ]);
    await expect(select(card(1), { aid: 'A000000001' })).rejects.toMatchObject({
      code: 'CARD_STATUS',
      sw: 0x6a82,
    });
  });
});

describe('verifyPin', () => {
  const reference = 0x80;

  test('counts down, and keeps the last attempt for those who ask', async () => {
    const card = watchedCard();
    const attempt = (options = {}) =>
      verifyPin(card, '9876', { reference, ...options }).catch((error) => error);
    expect(await attempt()).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 2 });
    expect(await attempt()).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 1 });
    expect(await attempt({ consent: true })).toMatchObject({
      code: 'CONSENT_REQUIRED',
      attemptsLeft: 1,
    });
    expect(await attempt({ lastAttempt: true })).toMatchObject({
      code: 'CARD_LOCKED',
      attemptsLeft: 0,
    });
    expect(await attempt({ lastAttempt: true })).toMatchObject({ code: 'CARD_LOCKED' });
    expect(card.seen.filter((command) => command.endsWith('39383736'))).toHaveLength(3);
  });

  test('pads, and reports the state', async () => {
    const card = watchedCard();
    expect(await pinState(card, { reference })).toEqual({ verified: false, attemptsLeft: 3 });
    await verifyPin(card, '1234', { reference, padTo: 8 });
    expect(card.seen.at(-1)).toBe('002000800831323334FFFFFFFF');
    expect(await pinState(card, { reference })).toEqual({ verified: true });
  });

  test('treats an unknown count as the last attempt, and guesses no reference', async () => {
    const card = scripted('6700');
    await expect(verifyPin(card, '1234', { reference })).rejects.toMatchObject({
      code: 'CONSENT_REQUIRED',
    });
    await expect(verifyPin(card, '1234', {})).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    expect(card.seen).toEqual(['00200080']);
  });
});
