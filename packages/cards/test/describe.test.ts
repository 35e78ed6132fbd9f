import { expect, test } from 'vitest';
import { CARD_TYPES, describeCard, readCard, toPerson } from '../src/index.js';
import { specimen } from './support.js';

const rowsOf = (data) => describeCard(data).fields.map(({ label, value }) => `${label}: ${value}`);

test.each(CARD_TYPES)('every field of %s but the photo is shown', async (type) => {
  const { photo, ...data } = await readCard(specimen(type), { photo: true });
  const { title, ...rows } = describeCard({ ...data, photo });
  const fields = [...rows.fields, ...rows.technical];
  expect(title).toMatch(/ card/);
  const shown = new Set(fields.map(({ key }) => key.split('.')[0]));
  expect(['type', ...shown].sort()).toEqual(Object.keys(data).sort());
  expect(new Set(fields.map(({ label }) => label)).size).toBe(fields.length);
  expect(Math.max(...fields.map(({ value }) => value.length))).toBeLessThan(200);
});

test('a name and an address read as they are written', () => {
  const data = {
    type: 'german-egk',
    title: 'Dr.',
    givenNames: 'Erika',
    namePrefix: 'von',
    surname: 'SPECIMEN',
    address: { street: 'Weg', houseNumber: '1', postalCode: '00000', city: 'Ort', country: 'D' },
  };
  expect(describeCard(data).holder).toBe('Dr. Erika von SPECIMEN');
  expect(rowsOf(data).at(-1)).toBe('Address: Weg 1, 00000 Ort, D');
  expect(rowsOf({ type: 'belgian-id', address: { street: 'Rue 1', city: 'Ville' } })).toEqual([
    'Address: Rue 1, Ville',
  ]);
});

test('each part of a list has a label, and technical values stand apart', () => {
  const der = new Uint8Array(900);
  const certificates = [{ slot: '9A', keyAlgorithm: 'p256', expiryDate: '2030-01-01', der }];
  expect(describeCard({ type: 'piv', pinReference: 128, certificates })).toMatchObject({
    fields: [
      {
        key: 'certificates.0.expiryDate',
        label: 'Valid until (9A log-in certificate)',
        value: '2030-01-01',
      },
    ],
    technical: [
      { value: 'PIV PIN' },
      { label: 'Algorithm (9A log-in certificate)', value: 'p256' },
    ],
  });
  const applications = [
    { aid: 'A0', scheme: 'cb' },
    { aid: 'A1', label: 'DEBIT' },
  ];
  expect(rowsOf({ type: 'emv', applications })).toEqual([
    'Brand (application 1): Cartes Bancaires',
    'Name (application 2): DEBIT',
  ]);
});

test('a known code is given in words, and another is called a code', () => {
  expect(rowsOf({ type: 'belgian-id', documentType: 99, specialStatus: 0 })).toEqual([
    'Document type: code 99',
    'Special status: none',
  ]);
  expect(rowsOf({ type: 'italian-cns', address: { cityCode: 'Z999' }, issuer: '0000' })).toEqual(
    [],
  );
});

test('the display of your own driver applies to its result', () => {
  const display = {
    title: 'Staff badge',
    fields: { role: { words: { 1: 'nurse' } } },
    person: ({ name }) => ({ fullName: name }),
  };
  const options = { drivers: [{ type: 'badge', display }] };
  const data = { type: 'badge', name: 'SPECIMEN', role: 1 };
  expect(describeCard(data, options)).toMatchObject({
    title: 'Staff badge',
    holder: 'SPECIMEN',
    fields: [{}, { value: 'nurse' }],
  });
  expect(toPerson(data, options)).toStrictEqual({ fullName: 'SPECIMEN' });
});

test('a result of your own is labelled by its names', () => {
  const data = {
    type: 'staff-badge',
    doorCode: Uint8Array.of(10),
    isAdmin: false,
    floor: 0,
    note: undefined,
  };
  expect(describeCard(data).title).toBe('Staff badge');
  expect(rowsOf(data)).toEqual(['Door code: 0A', 'Is admin: no', 'Floor: 0']);
});

test.each([
  [{ expiryDate: '2030-06-14' }, true],
  [{ expiryDate: '2030-06-15' }, false],
  [{ expiryDate: '2030-06' }, false],
  [{ expiryDate: '2030-05' }, true],
  [{ expiryDate: '2030' }, false],
  [{ lifetime: true }, false],
  [{}, undefined],
  [{ type: 'german-egk', coverageEnd: '2030-06-14' }, true],
  [{ type: 'german-egk', coverageEnd: '2030-06-15' }, false],
  [{ type: 'piv', certificates: [{ expiryDate: '2031-01-01' }] }, false],
  [
    { type: 'piv', expiryDate: '2031-01-01', certificates: [{}, { expiryDate: '2030-01-01' }] },
    true,
  ],
  [{ type: 'piv', expiryDate: '2030-01-01', certificates: [{ expiryDate: '2031-01-01' }] }, true],
])('late on 15 June 2030, whether %j has expired is %s', (fields, expired) => {
  const now = new Date(2030, 5, 15, 23, 59);
  expect(describeCard({ type: 'thai-id', ...fields }, { now }).expired).toBe(expired);
});
