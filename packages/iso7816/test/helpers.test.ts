import { fromHex, toHex } from '@acr3901/codec';
import { isoCard } from '@acr3901/simulator';
import { Acr3901Error } from '@acr3901/types';
import { pattern, watchedCard } from '@acr3901-internal/testing/cards';
import { describe, expect, test } from 'vitest';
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
    ['corrects a command without Le', '80F20000', ['6C01', 'AA9000'], ['80F2000001'], 'AA'],
    ['corrects Le in a proprietary class', '94B2013C00', ['6C01', 'AA9000'], ['94B2013C01'], 'AA'],
    [
      'corrects GET RESPONSE after a MAC',
      '84F2000001AA',
      ['6102', '6C01', 'AA9000'],
      ['00C0000002', '00C0000001'],
      'AA',
    ],
    ['never gives an empty VERIFY a length', '00200080', ['6C01'], [], ''],
    ['never repeats a command with a MAC', '84F2000001AA00', ['6C01'], [], ''],
    ['never repeats under secure messaging on a high channel', '61B0000000', ['6C01'], [], ''],
    [
      "tries the command's own class, and stays with it",
      'C0A40000023F00',
      ['6102', '6E00', 'AA6101', 'BB9000'],
      ['40C0000002', 'C0C0000002', 'C0C0000001'],
      'AABB',
    ],
    [
      'tries it after 6D00',
      '80CA000001AA',
      ['6101', '6D00', 'AA9000'],
      ['00C0000001', '80C0000001'],
      'AA',
    ],
    ['tries no class twice', '00CA000001AA', ['6101', '6E00'], ['00C0000001'], ''],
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

  const SELECT = '00A4040002AABB';
  test.each([
    [`${SELECT}00`, ['6283', '6C01', 'AA9000'], [SELECT, '00C0000000', '00C0000001'], 'AA6283'],
    [`${SELECT}05`, ['6310', 'AA6101', 'BB9000'], [SELECT, '00C0000005', '00C0000001'], 'AABB6310'],
    [`${SELECT}00`, ['6283', '6985'], [SELECT, '00C0000000'], '6283'],
    [`${SELECT}00`, ['6283', 'AA6101', '6F00'], [SELECT, '00C0000000', '00C0000001'], 'AA6F00'],
    [`${SELECT}01`, ['9000', 'AA9000'], [SELECT, '00C0000001'], 'AA9000'],
    [`${SELECT}01`, ['9000', 'AA6281'], [SELECT, '00C0000001'], 'AA6281'],
    [`${SELECT}00`, ['9000', '6F00'], [SELECT, '00C0000000'], '9000'],
    [`${SELECT}00`, ['AA9000'], [SELECT], 'AA9000'],
    [`${SELECT}00`, ['6A82'], [SELECT], '6A82'],
    [SELECT, ['6283'], [SELECT], '6283'],
    ['1087000001AA00', ['9000'], ['1087000001AA'], '9000'],
    ['1087000001AA00', ['6300'], ['1087000001AA'], '6300'],
    ['84E2800001AA00', ['9000', '6D00'], ['84E2800001AA'], '9000'],
    ['80E2800001AA00', ['9000', '6D00'], ['80E2800001AA'], '9000'],
    ['0CD6000001AA00', ['9000', '6987'], ['0CD6000001AA'], '9000'],
    ['00A4040C01AA00', ['9000', 'AA9000'], ['00A4040C01AA'], '9000'],
    ['01A4040001AA00', ['9000', 'AA9000'], ['01A4040001AA', '01C0000000'], 'AA9000'],
    ['94A4040001AA00', ['6283', 'AA9000'], ['94A4040001AA', '00C0000000'], 'AA6283'],
    [
      `${SELECT}01`,
      ['6103', 'AA6102', 'BBCC9000'],
      [SELECT, '00C0000001', '00C0000002'],
      'AABBCC9000',
    ],
    ['00A40400000001AA0200', ['6283', 'AA9000'], ['00A40400000001AA0200', '00C0000000'], 'AA6283'],
  ])('on T=0, %s answered %j', async (apdu, answers, sent, expected) => {
    const channel = { ...scripted(...answers), protocol: 0 };
    const { data, sw } = await transmit(channel, apdu);
    expect([channel.seen, toHex([...data, sw >> 8, sw & 0xff])]).toEqual([sent, expected]);
  });

  test.each(['6985', '6D00', '6E00', '6700', '6C00', '6282', '9000', 'AA6F00'])(
    'on T=0, a card that answers %s when asked for data that it never announced changes nothing',
    async (refusal) => {
      for (const sw of [0x9000, 0x6283]) {
        const channel = { ...scripted(sw.toString(16), refusal), protocol: 0 };
        expect(await transmit(channel, `${SELECT}00`)).toEqual({ data: new Uint8Array(), sw });
      }
    },
  );

  test('a GET RESPONSE that could not be sent does not hide that the command ran', async () => {
    const exchange = async (command) => {
      if (command[1] !== 0xc0) return fromHex('6101');
      throw new Acr3901Error('CARD_REMOVED', 'Gone.', { outcomeUnknown: false });
    };
    await expect(transmit({ exchange }, SELECT)).rejects.toMatchObject({
      code: 'CARD_REMOVED',
      outcomeUnknown: true,
    });
  });

  test('on T=1 a warning is the whole answer', async () => {
    const channel = { ...scripted('6283'), protocol: 1 };
    await transmit(channel, `${SELECT}00`);
    expect(channel.seen).toHaveLength(1);
  });

  test.each([
    [['6102', '6E00'], 'GET RESPONSE'],
    [['6E00'], 'SELECT'],
  ])('after %j an error names %s', async (answers, command) => {
    await expect(
      select(scripted(...answers), { file: 0x3f00 }, { cla: 0xc0 }),
    ).rejects.toMatchObject({
      code: 'CARD_STATUS',
      sw: 0x6e00,
      command,
      message: expect.stringContaining(command),
    });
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

describe('on a SIM', () => {
  test('91xx is success', async () => {
    expect(toHex(await select(scripted('9F01', 'AA9110'), { file: 1 }, { cla: 0xa0 }))).toBe('AA');
    expect(toHex(await readBinary(scripted('AA9110', '6B00')))).toBe('AA');
    expect(await readRecords(scripted('AA9110', '6A83'))).toEqual([fromHex('AA')]);
    await verifyPin(scripted('63C3', '9110'), '1234', { reference: 1 });
  });

  test('records are read at the length that it offers, up to 94 02', async () => {
    const channel = scripted('6702', 'AABB9000', '9402');
    expect(await readRecords(channel, { cla: 0xa0 })).toEqual([fromHex('AABB')]);
    expect(channel.seen).toEqual(['A0B2010400', 'A0B2010402', 'A0B2020400']);
  });

  test("class A0 takes a PIN's count from STATUS", async () => {
    const status = (counters) => `${'00'.repeat(18)}${counters}9000`;
    const channel = scripted(status('828A818A'), '9804', status('818A818A'));
    const attempt = (reference) => verifyPin(channel, '1', { cla: 0xa0, reference });
    await expect(attempt(1)).rejects.toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 1 });
    await expect(attempt(2)).rejects.toMatchObject({ code: 'CONSENT_REQUIRED', attemptsLeft: 1 });
    expect(channel.seen).toEqual(['A0F2000016', 'A02000010131', 'A0F2000016', 'A0F2000016']);
  });
});

test.each([[['6282']], [['6101', '6A83']]])(
  'a record answered %j is not dropped in silence',
  async (answers) => {
    await expect(readRecords(scripted(...answers))).rejects.toMatchObject({ code: 'CARD_STATUS' });
  },
);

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

  test.each([
    [['6303', '6302'], 'WRONG_CODE', 2],
    [['6A80', '6982'], 'WRONG_CODE', undefined],
    [['6700', '9804'], 'WRONG_CODE', undefined],
    [['63C3', '6982', '63C2'], 'WRONG_CODE', 2],
    [['63C3', '6300', '6A88'], 'WRONG_CODE', undefined],
    [['63C1', '6982', '6983'], 'CARD_LOCKED', 0],
    [['6A80', '6983'], 'CARD_LOCKED', 0],
    [['6700', '9840'], 'CARD_LOCKED', 0],
    [['63C3', '6A80'], 'CARD_STATUS', undefined],
  ])('the answers %j are %s', async (answers, code, attemptsLeft) => {
    const card = scripted(...answers);
    const error = await verifyPin(card, '1', { reference, lastAttempt: true }).catch((e) => e);
    expect([error.code, error.attemptsLeft]).toEqual([code, attemptsLeft]);
    expect(error.message).not.toContain('first');
    expect(card.seen.filter((command) => command.endsWith('0131'))).toHaveLength(1);
  });

  test('reads a count from 630x, and guards the last attempt by it', async () => {
    expect(await pinState(scripted('6302'), { reference })).toEqual({
      verified: false,
      attemptsLeft: 2,
    });
    expect(await pinState(scripted('6300'), { reference })).toEqual({ verified: false });
    await expect(verifyPin(scripted('6301'), '1', { reference })).rejects.toMatchObject({
      code: 'CONSENT_REQUIRED',
      option: 'lastAttempt',
      attemptsLeft: 1,
    });
  });

  test('asks for a PIN only if one may be tried, and checks again afterwards', async () => {
    const card = watchedCard(isoCard({ attemptsLeft: 2 }));
    const asked = [];
    const ask = async (state) => {
      asked.push(state);
      await verifyPin(card, '0', { reference }).catch(() => {});
      return '9876';
    };
    for (const _ of ['asked', 'not asked']) {
      await expect(verifyPin(card, ask, { reference })).rejects.toMatchObject({
        code: 'CONSENT_REQUIRED',
      });
    }
    expect(asked).toEqual([{ verified: false, attemptsLeft: 2 }]);
    await verifyPin(card, async () => '1234', { reference, lastAttempt: true });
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
