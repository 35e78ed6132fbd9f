import { expect, test } from 'vitest';
import { CARD_TYPES, describeCard, readCard } from '../src/index.js';
import { specimen } from './support.js';

const rowsOf = (data) => describeCard(data).fields.map(({ label, value }) => `${label}: ${value}`);

test.each(CARD_TYPES)('every field of %s but the photo is shown', async (type) => {
  const { photo, ...data } = await readCard(specimen(type), { photo: true });
  const { title, fields } = describeCard({ ...data, photo });
  expect(title).toMatch(/ card/);
  const shown = new Set(fields.map(({ key }) => key.split('.')[0]));
  expect(['type', ...shown]).toEqual(Object.keys(data));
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

test('each item of a list has a line', () => {
  const der = new Uint8Array(900);
  const certificates = [
    { slot: '9A', keyAlgorithm: 'p256', expiryDate: '2030-01-01', der },
    { slot: '9E', der },
  ];
  expect(rowsOf({ type: 'piv', certificates })).toEqual([
    'Certificate: 9A, p256, valid until 2030-01-01',
    'Certificate: 9E',
  ]);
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
])('late on 15 June 2030, whether %j has expired is %s', (fields, expired) => {
  const now = new Date(2030, 5, 15, 23, 59);
  expect(describeCard({ type: 'thai-id', ...fields }, { now }).expired).toBe(expired);
});
