import { expect, test } from 'vitest';
import { describeCard, readCard, toPerson, verifyCard } from '../src/index.js';
import { specimen } from './support.js';

const personOf = async (type, fields?) =>
  toPerson(await readCard(specimen(type, fields), { photo: true }));

test.each([
  ['belgian-id', 'BE'],
  ['estonian-id', 'EE'],
  ['thai-id', 'TH'],
  ['italian-cns', 'IT'],
  ['german-egk', 'DE'],
  ['taiwan-nhi', 'TW'],
  ['piv', 'US'],
  ['tachograph', 'PL'],
  ['openpgp', undefined],
])('%s names someone, and is from %s', async (type, country) => {
  const person = await personOf(type);
  expect(person.fullName).toMatch(/SPECIMEN|ตัวอย่าง/);
  expect(person.issuingCountry).toBe(country);
});

test.each([
  ['emv', {}],
  ['sim', {}],
  ['tachograph', { cardKind: 'company' }],
  [
    'piv',
    {
      certificates: [
        { slot: '9E', keyAlgorithm: 'p256', commonName: 'Card 1', expiryDate: '2040-01-01' },
      ],
    },
  ],
])('%s %j names nobody', async (type, fields) => {
  expect(await personOf(type, fields)).toBeUndefined();
});

test('nor does a reading that failed', () => {
  expect(toPerson(undefined)).toBeUndefined();
});

test('a person has the common fields alone, and no blank one', async () => {
  const fields = {
    title: 'Dr.',
    givenNames: 'Erika',
    nameSuffix: 'Gräfin',
    namePrefix: 'von',
    coverageEnd: '2045-12-31',
  };
  expect(await personOf('german-egk', fields)).toStrictEqual({
    fullName: 'Erika Gräfin von SPECIMEN',
    givenNames: 'Erika',
    surname: 'Gräfin von SPECIMEN',
    birthDate: '1990-03-15',
    sex: 'female',
    personalNumber: 'X000000000',
    expiryDate: '2045-12-31',
    issuingCountry: 'DE',
    addressLines: ['Musterstraße 1', '00000 Musterstadt'],
  });
  expect(await personOf('thai-id', { middleName: 'ณ' })).toMatchObject({
    givenNames: 'มะลิ ณ',
    photo: expect.any(Uint8Array),
  });
});

test.each([
  [
    'belgian-id',
    { address: { street: 'Rue 1', postalCode: '1000', city: 'Ville' } },
    ['Rue 1', '1000 Ville'],
  ],
  [
    'german-egk',
    { address: null, postBox: { number: '7', city: 'Wien', country: 'A' } },
    ['Postfach 7', 'Wien', 'A'],
  ],
  ['thai-id', {}, ['99/9 ซอยทดสอบ 1 ถนนตัวอย่าง', 'แขวงตัวอย่าง เขตตัวอย่าง', 'กรุงเทพมหานคร']],
  ['italian-cns', { address: { cityCode: 'Z999' } }, undefined],
])('the address of %s %j is %j', async (type, fields, lines) => {
  expect((await personOf(type, fields)).addressLines).toEqual(lines);
});

test.each([readCard, async (card, options) => (await verifyCard(card, options)).data])(
  '%o can leave out the Belgian national number',
  async (read) => {
    const { personalNumber, ...rest } = await read(specimen('belgian-id'));
    const data = await read(specimen('belgian-id'), { nationalNumber: false });
    expect(data).toStrictEqual(rest);
    expect(JSON.stringify([toPerson(data), describeCard(data)])).not.toContain(personalNumber);
  },
);
