import { fromHex, toHex } from '@acr3901/codec';
import { parseAtr } from '@acr3901/iso7816';
import { fixture } from '@acr3901-internal/testing/needs';
import { bytes, thrownBy } from '@acr3901-internal/testing/properties';
import { VARIANTS } from '@acr3901-internal/testing/specimens/variants';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SimulatedReader } from '../../src/index.js';
import { createSpecimen, restoreSpecimen, SPECIMEN_TYPES } from '../../src/specimens.js';
import { ask } from './talk.js';

const refusal = (words) => ({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(words) });
const restore = (saved) => SimulatedReader.restore(saved, { restoreCard: restoreSpecimen });

test.each(VARIANTS)(
  '%s %s has a sound ATR, and survives being saved',
  (type, _, fields, options) => {
    const card = createSpecimen(type, fields, options);
    expect(parseAtr(card.atr).problems).toEqual([]);
    const restored = restoreSpecimen(JSON.parse(JSON.stringify(card.save())));
    expect([restored.type, restored.atr, restored.fields]).toEqual([type, card.atr, card.fields]);
    expect(restored.save()).toEqual(card.save());
  },
);

describe.each(SPECIMEN_TYPES)('%s', (type) => {
  test('is plainly a specimen, and valid for years', () => {
    const { fields } = createSpecimen(type);
    expect(JSON.stringify(fields)).toContain('SPECIMEN');
    expect(fields.expiryDate ?? '2040').toMatch(/^204/);
  });

  test('gives a status word for any command, in any state', () => {
    const card = createSpecimen(type, type === 'tachograph' ? { generation: 1 } : {});
    const byte = fc.constantFrom(0, 1, 2, 4, 8, 9, 0x0c, 0x3f, 0x80, 0x81, 0x90, 0x9a, 0x9e, 0xff);
    const random = fc
      .tuple(
        fc.constantFrom(0, 0, 0x10, 0x80, 0xa0),
        fc.constantFrom(0xa4, 0xb0, 0xb2, 0xc0, 0xca, 0xcb, 0x20, 0x2a, 0x87, 0xa8, 0xd6),
        byte,
        byte,
        bytes(0, 4),
      )
      .map(([cla, ins, p1, p2, data]) => toHex([cla, ins, p1, p2, data.length, ...data]));
    const selection = fc.constantFrom(
      ...[
        'A000000054480001',
        'A000000308',
        'FF544143484F',
        'D27600012401',
        'A0000000031010',
        'D27600000102',
        'A0000000871002',
      ].map((name) => `00A4040C ${toHex([name.length / 2])} ${name}`),
    );
    fc.assert(
      fc.property(fc.oneof(random, random, selection), (command) => {
        expect(ask(card, command)).toMatch(/[69]...$/);
      }),
      { numRuns: 1500 },
    );
  });
});

test('a field takes the place of the default, whole; null blanks it and undefined does not', () => {
  const { fields } = createSpecimen('german-egk', {
    address: { city: 'Ulm' },
    givenNames: null,
    surname: undefined,
    insuredType: '',
  });
  expect(fields).toMatchObject({ surname: 'SPECIMEN' });
  expect(fields.address).toEqual({ city: 'Ulm' });
  expect(Object.keys(fields)).not.toEqual(expect.arrayContaining(['givenNames']));
  expect(Object.keys(fields)).not.toEqual(expect.arrayContaining(['insuredType']));
});

test("keeps no hold on the caller's values, and takes another ATR", () => {
  const photo = Uint8Array.of(1, 2, 3);
  const card = createSpecimen('belgian-id', { photo }, { atr: '3B 00' });
  photo.fill(0);
  ask(card, '00A4080C 06 3F00DF014035');
  expect([ask(card, '00B0000003'), toHex(card.fields.photo), toHex(card.atr)]).toEqual([
    '0102039000',
    '010203',
    '3B00',
  ]);
});

const circular = {};
circular.street = circular;

test.each([
  ['mykad', {}, {}, 'There is no specimen "mykad". Choose from belgian-id'],
  ['constructor', {}, {}, 'There is no specimen'],
  ['piv', null, {}, 'must be objects'],
  [
    'thai-id',
    { firstName: 'A' },
    {},
    'field "firstName" does not apply to this card, which takes address, birthDate',
  ],
  ['thai-id', {}, { protocol: 1 }, 'option "protocol" does not apply'],
  ['thai-id', {}, { chip: 'new' }, '"chip" must be one of current, old'],
  ['thai-id', { address: { town: 'A' } }, {}, '"address.town" does not apply'],
  ['thai-id', { address: 'A' }, {}, '"address" must be an object'],
  ['thai-id', { address: circular }, {}, '"address.street" must be a string'],
  ['thai-id', { surname: 'Müller' }, {}, `"surname" has a character that the card's TIS-620 lacks`],
  ['thai-id', { surname: 'A#B' }, {}, 'free of "#"'],
  ['thai-id', { surname: 'A'.repeat(99) }, {}, '"surname" and the other parts take 110 bytes'],
  ['thai-id', { personalNumber: 1234567890121 }, {}, 'must be a string'],
  ['thai-id', { personalNumber: '123' }, {}, 'must be 13 digits'],
  ['thai-id', { birthDate: '1990-02-29' }, {}, 'is no day of the calendar'],
  ['thai-id', { birthDate: '1990-00' }, {}, 'is no day of the calendar'],
  ['thai-id', { birthDate: new Date(0) }, {}, 'must be a string'],
  ['thai-id', { issueDate: '1990' }, {}, 'must be a date such as 1990-03-15.'],
  ['thai-id', { lifetime: true, expiryDate: '2040-01-01' }, {}, 'must be blank on a card for life'],
  [
    'thai-id',
    { photo: new Uint8Array(5119) },
    {},
    'takes 5119 bytes, and the card has room for 5118',
  ],
  ['thai-id', { photo: new Uint16Array(2) }, {}, '"photo" must be a Uint8Array'],
  ['thai-id', { sex: 'diverse' }, {}, 'must be one of male, female'],
  ['belgian-id', { birthDate: '1990-03' }, {}, 'a whole date or a year alone'],
  [
    'belgian-id',
    { address: { street: 'A'.repeat(80), city: 'B'.repeat(40) } },
    {},
    '"address" takes 126 bytes',
  ],
  ['belgian-id', {}, { hash: 'SHA-1' }, '"hash" does not apply'],
  ['belgian-id', {}, { forged: 'photo' }, 'must be a list out of'],
  ['estonian-id', { birthPlace: 'EST' }, { chip: 'thales' }, '"birthPlace" does not apply'],
  ['german-egk', { surname: 'Łuk' }, {}, 'ISO-8859-15'],
  ['german-egk', { surname: 'A\u0001' }, {}, 'control characters'],
  ['taiwan-nhi', { birthDate: '1911-12-31' }, {}, 'the years 1912 to'],
  ['taiwan-nhi', { fullName: 'ก' }, {}, 'Big5'],
  [
    'piv',
    { certificates: [{ slot: '9A' }, { slot: '9A' }] },
    {},
    '"certificates[1].slot" is filled twice',
  ],
  ['piv', { certificates: [{}] }, {}, '"certificates[0].slot" cannot be blank'],
  ['piv', { pinAttemptsLeft: 16 }, {}, 'from 0 to 15'],
  ['piv', {}, { pin: '1234' }, 'six to eight'],
  ['tachograph', { cardKind: 'company', surname: 'A' }, {}, '"surname" does not apply'],
  ['tachograph', { surname: 'Иώ' }, {}, 'code pages'],
  ['tachograph', { generation: 1 }, { curve: 'p384' }, '"curve" does not apply'],
  ['emv', { expiryDate: '2040-02-28' }, {}, "a month's last day"],
  ['emv', { maskedNumber: '4111111111111111' }, {}, 'stars and four digits'],
  ['emv', { applications: [{ aid: 'A0000000031010', scheme: 'jcb' }] }, {}, 'another scheme'],
  ['sim', { providerName: 'A'.repeat(17) }, {}, 'room for 16'],
  ['openpgp', { givenNames: 'A'.repeat(30) }, {}, 'and the surname take 40 bytes'],
])('refuses what a card cannot hold: %s %#', (type, fields, options, words) => {
  expect(thrownBy(() => createSpecimen(type, fields, options))).toMatchObject(refusal(words));
});

describe('a saved specimen', () => {
  test('of format version 1 opens whole, with its counters', () => {
    const states = fixture('simulator-specimens-v1.json');
    for (const saved of states) expect(restore(saved).save()).toEqual(saved);
    const card = (type) => restore(states.find((saved) => saved.card.model === type)).card;
    const [piv, tachograph, emv] = ['piv', 'tachograph', 'emv'].map(card);
    ask(piv, '00A40400 05 A000000308');
    expect(ask(piv, '00200080')).toBe('63C2');
    for (const command of ['00A4040C 06 FF544143484F', '00A4020C 02 050E'])
      ask(tachograph, command);
    expect(ask(tachograph, '00B0000004')).toBe('6A0102039000');
    ask(emv, '00A40400 07 A0000000031010');
    expect(ask(emv, '80CA9F3605')).toBe('9F360200019000');
    expect(card('thai-id').fields.photo).toEqual(fromHex('FFD8 FFD9'));
  });

  test.each([
    ['belgian-id', '00A4080C 02 DF00', '00200001', '08 244321FFFFFFFFFF'],
    ['estonian-id', '00A4000C', '00200001', '0C 34333231FFFFFFFFFFFFFFFF'],
    ['piv', '00A40400 05 A000000308', '00200080', '08 363534333231FFFF'],
    ['openpgp', '00A40400 06 D27600012401', '00200081', '07 37363534333231'],
  ])('keeps the changed PIN of a %s, and its counter', (type, select, verify, pin) => {
    const states = fixture('simulator-specimens-v1-pins.json');
    const saved = states.find(({ card }) => card.model === type);
    const simulator = restore(saved);
    expect(simulator.save()).toEqual(saved);
    ask(simulator.card, select);
    expect(ask(simulator.card, verify)).toBe('63C2');
    expect(ask(simulator.card, `${verify} ${pin}`)).toBe('9000');
  });

  test.each([
    [{ model: 'other' }, 'There is no specimen "other"'],
    [{ fields: undefined }, 'has no fields'],
    [{ cells: {} }, 'cell "pinAttemptsLeft" is missing'],
    [{ cells: { pinAttemptsLeft: '0303' } }, 'must be 2 hex digits'],
    [{ options: { pin: 123456 } }, '"pin" must be a string'],
  ])('names its damage %#', (damage, words) => {
    const saved = { ...createSpecimen('piv').save(), ...damage };
    expect(thrownBy(() => restoreSpecimen(saved))).toMatchObject(refusal(words));
  });
});
