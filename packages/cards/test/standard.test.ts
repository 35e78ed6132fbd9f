import { inspect } from 'node:util';
import { fromHex, toHex } from '@acr3901/codec';
import { encodeTlv } from '@acr3901/iso7816';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { modelCard } from '@acr3901-internal/testing/specimens/models';
import { describe, expect, test } from 'vitest';
import { simText } from '../src/cards/sim/text.js';
import { identifyCard, readCard } from '../src/index.js';
import { ascii, channelOf, failureOf, specimen } from './support.js';

const tlv = (tag, ...values) => toHex(encodeTlv([{ tag, value: values.join('') }]));

describe('a payment card', () => {
  const NUMBER = '4111111111111111';
  const account = tlv(0x70, tlv(0x5a, NUMBER), tlv(0x5f24, '280201'));
  const application = (name, priority = '00', more = {}) => ({
    name,
    fci: tlv(0x6f, tlv(0x84, name), tlv(0xa5, tlv(0x87, priority), more.pdol ?? '')),
    ...more,
  });
  const cardWith = (...applications) => modelCard({ type: 'emv', card: { applications } });
  const read = (card, options?) => readCard(card, { type: 'emv', ...options });

  test('lists by priority, keeps blocked applications, and reads the first that answers', async () => {
    const card = cardWith(
      application('A000000003101001'),
      application('A000000003101002', '02', { records: { 3: { 3: account } } }),
      application('A0000000041010', '81', { blocked: true }),
      application('A0000006581010', '02'),
    );
    expect(await read(card)).toEqual({
      type: 'emv',
      applications: [
        { aid: 'A0000000041010', scheme: 'mastercard' },
        { aid: 'A000000003101002', scheme: 'visa' },
        { aid: 'A0000006581010', scheme: 'mir' },
        { aid: 'A000000003101001', scheme: 'visa' },
      ],
      maskedNumber: '************1111',
      expiryDate: '2028-02-29',
    });
  });

  test('with an empty directory is searched by name', async () => {
    const directory = { name: ascii('1PAY.SYS.DDF01'), fci: tlv(0x6f, tlv(0xa5, '880101')) };
    const { applications } = await read(cardWith(directory, application('A0000000651010')));
    expect(applications).toEqual([{ aid: 'A0000000651010', scheme: 'jcb' }]);
  });

  test('that is blocked as a whole is asked no further', async () => {
    const card = channelOf(createSpecimen('emv'), () => '6A81');
    await expect(read(card)).rejects.toMatchObject({ code: 'UNKNOWN_CARD' });
    expect(card.seen).toHaveLength(1);
  });

  const transactions = ({ seen }) => seen.filter((command) => command.startsWith('80A8'));

  test.each([
    ['not allowed', { needsTransaction: true }, undefined],
    ['not allowed in so many words', { needsTransaction: true }, 'no'],
    ['not needed', {}, true],
  ])('starts no transaction that is %s', async (_, options, emvTransaction) => {
    const card = specimen('emv', {}, options);
    await read(card, { emvTransaction });
    expect(transactions(card)).toEqual([]);
  });

  test.each([
    ['a file list', tlv(0x80, '0000', '58010100', '10010100')],
    ['the track itself', tlv(0x77, tlv(0x57, `${NUMBER}D2802201`))],
  ])('takes %s from a transaction, with zeros for all that it asks', async (_, gpo) => {
    const pdol = tlv(0x9f38, '9F6604', '9A03', 'DF812280');
    const more = { needsGpo: true, pdol, pdolLength: 0x81, gpo, records: { 2: { 1: account } } };
    const card = cardWith(application('A0000000031010', '01', more));
    expect((await read(card, { emvTransaction: true })).expiryDate).toBe('2028-02-29');
    expect(transactions(card)).toEqual([`80A800008A838187${'00'.repeat(135)}00`]);
  });

  test('that refuses a transaction is not asked again', async () => {
    const card = cardWith(application('A0000000031010'), application('A0000000041010'));
    expect(await read(card, { emvTransaction: true })).not.toHaveProperty('maskedNumber');
    expect(transactions(card)).toHaveLength(1);
  });

  test.each([
    `7020${tlv(0x5a, NUMBER)}`,
    tlv(0x70, `5A09${NUMBER}`),
    tlv(0x70, tlv(0x5a, `${NUMBER}AB`)),
  ])('with the record %s is broken, and the error has no digit of the number', async (record) => {
    const card = cardWith(application('A0000000031010', '01', { records: { 1: { 1: record } } }));
    const error = await failureOf(read(card));
    expect(error).toMatchObject({ code: 'PROTOCOL', file: 'record 1 of file 1' });
    expect(inspect(error)).not.toContain('1111');
  });
});

describe('a PIV card', () => {
  const card = (objects, protocol = 1) =>
    modelCard({
      type: 'piv',
      protocol,
      card: { select: '6100', objects, pinReference: 0x80, tries: 3 },
    });
  const read = (objects) => readCard(card(objects), { type: 'piv' });
  const bare = { type: 'piv', pinReference: 0x80, pinAttemptsLeft: 3, certificates: [] };

  test.each([
    {},
    { '5FC102': '5300', '5FC105': '5300', '5FC10A': tlv(0x53, '7000710100FE00') },
    { '5FC102': tlv(0x53, tlv(0x34, '00'.repeat(16))), '7E': tlv(0x7e, '5F2F026010') },
  ])('with the objects %j has nothing to show', async (objects) => {
    expect(await read(objects)).toStrictEqual(bare);
  });

  test.each([0, 1])('on T=%i has its CHUID fetched up to the expiry date', async (protocol) => {
    const long = '00'.repeat(300);
    const chuid = tlv(0x53, tlv(0xee, long), tlv(0x35, ascii('20301231')), tlv(0x3e, long, long));
    const channel = card({ '5FC102': chuid }, protocol);
    expect((await readCard(channel, { type: 'piv' })).expiryDate).toBe('2030-12-31');
    const start = channel.seen.findIndex((command) => command.includes('5FC102'));
    const end = channel.seen.findIndex((command) => command.includes('5C017E'));
    expect(end - start).toBe(3 - protocol);
  });

  test('has no document number if its FASC-N fails the parity check', async () => {
    const { fascn, documentNumber } = await readCard(specimen('piv'));
    const numberOf = async (hex) =>
      (await read({ '5FC102': tlv(0x53, tlv(0x30, hex)) })).documentNumber;
    expect(await numberOf(fascn)).toBe(documentNumber);
    expect(documentNumber).toMatch(/^\d{14}$/);
    expect(
      await numberOf(toHex(fromHex(fascn).map((byte, i) => (i === 20 ? byte ^ 1 : byte)))),
    ).toBeUndefined();
  });

  test.each([
    ['5FC102', '53103019D1'],
    ['5FC102', '3000'],
    ['5FC105', '5305700530'],
    ['5FC105', tlv(0x53, tlv(0x70, '3003020101'))],
    ['5FC10A', tlv(0x53, tlv(0x70, '1F8B08'))],
  ])('is broken in %s by %s', async (tag, hex) => {
    await expect(read({ [tag]: hex })).rejects.toMatchObject({
      code: 'PROTOCOL',
      file: expect.stringContaining(tag),
    });
  });

  test('need not say how many attempts are left', async () => {
    const global = await read({ '7E': tlv(0x7e, '5F2F026020') });
    expect(global).toStrictEqual({ type: 'piv', pinReference: 0, certificates: [] });
  });
});

describe('an OpenPGP card', () => {
  const aid = tlv(0x4f, 'D276000124010304000612345678', '0000');
  const read = (objects) =>
    readCard(modelCard({ type: 'openpgp', card: { objects } }), { type: 'openpgp' });

  test('may lack every optional object', async () => {
    expect(await read({ '006E': aid })).toStrictEqual({
      type: 'openpgp',
      documentNumber: '12345678',
      manufacturerId: '0006',
      version: '3.4',
      keys: [],
    });
  });

  test('has spaces for the single marks in a name', async () => {
    const data = await read({ '006E': aid, '0065': tlv(0x5b, ascii('van<Ö<<A<B')) });
    expect(data).toMatchObject({ surname: 'van Ö', givenNames: 'A B' });
  });

  test.each(['', '4F0100', `${aid}C50101`, `${aid}7302C405`])('is broken by "%s"', async (hex) => {
    await expect(read({ '006E': hex })).rejects.toMatchObject({ code: 'PROTOCOL' });
  });

  test('that is terminated is recognised, and says so when it is read', async () => {
    const card = channelOf(createSpecimen('openpgp'), (command) =>
      command.includes('D27600012401') ? '6285' : undefined,
    );
    expect(await identifyCard(card)).toBe('openpgp');
    await expect(readCard(card)).rejects.toMatchObject({ reason: 'terminated' });
  });
});

describe('a SIM', () => {
  test.each([
    ['00 02 11 1B65 1B3C 24 5B 7F 41 FF 42', '@$_€[¤ÄàA'],
    ['80 0041 04FF FFFF 0042', 'Aӿ'],
    ['80 0041 00', 'A'],
    ['81 02 08 90 41 42', 'АA'],
    ['82 01 0E00 81 41', 'ก'],
    ['FF FF', ''],
  ])('has %s for the text %s', (hex, text) => {
    expect(simText(fromHex(hex))).toBe(text);
  });

  test('keeps letters in its number, and may lack a name and an IMSI', async () => {
    const files = { '2FE2': '9868F1A00000000021FF', '7F206F07': 'FF'.repeat(9) };
    const card = modelCard({ type: 'sim', card: { classes: [0], files } });
    expect(await readCard(card, { type: 'sim' })).toStrictEqual({
      type: 'sim',
      application: 'gsm',
      iccid: '89861F0A0000000012',
      pinRequired: false,
    });
  });
});
