import { deflateSync, gzipSync } from 'node:zlib';
import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { modelCard } from '@acr3901-internal/testing/specimens/models';
import { describe, expect, test } from 'vitest';
import { inflate } from '../src/formats/inflate.js';
import { jpegLength } from '../src/formats/jpeg.js';
import { readCard } from '../src/index.js';
import { ascii, channelOf, specimen } from './support.js';

const read = (type, files, options = {}) =>
  readCard(modelCard({ type, files, atr: '3B00' }), { type, ...options });

const brokenIn = (name: string) => ({ code: 'PROTOCOL', file: expect.stringContaining(name) });

test.each([
  ['FFD8 FFD9 2020', 4],
  ['FFD8 FFFE 0004 FFD9 FFD9', 10],
  ['FFD8 FFDA 0002 11 FF00 FFD3 FF01 FFFF D9 00', 16],
  ['FFD8 FFFE 0010 FFD9', undefined],
  ['FFD8 FFFE 00', undefined],
  ['FFD8 11 FF', undefined],
])('the JPEG in %s has the length %s', (hex, length) => {
  expect(jpegLength(fromHex(hex))).toBe(length);
});

describe('a Thai card', () => {
  function thai(parts, options?) {
    const memory = new Uint8Array(5950).fill(0x20);
    for (const [offset, hex] of Object.entries(parts)) memory.set(fromHex(hex), Number(offset));
    return read('thai-id', { memory }, options);
  }

  test('that is blank has no fields', async () => {
    expect(await thai({}, { photo: true })).toStrictEqual({ type: 'thai-id' });
  });

  test.each([
    ['25430229', '2000-02-29'],
    ['25440229', undefined],
    ['25000500', '1957-05'],
    ['25000000', '1957'],
    ['25001301', undefined],
    ['00000000', undefined],
    ['2500-1-1', undefined],
  ])('born %s gives %s', async (text, date) => {
    expect((await thai({ 0xd9: ascii(text) })).birthDate).toBe(date);
  });

  test('with other than eight parts in its address has the middle ones as the street', async () => {
    expect((await thai({ 0x1579: ascii('1#a##b#x#y#z') })).address).toEqual({
      houseNumber: '1',
      street: 'a b',
      subdistrict: 'x',
      district: 'y',
      province: 'z',
    });
  });

  test('is decoded as the platform decodes TIS-620', async () => {
    for (const first of [0xa1, 0xdf]) {
      const codes = Uint8Array.from({ length: first === 0xa1 ? 58 : 29 }, (_, i) => first + i);
      const { issuer } = await thai({ 0xf6: toHex(codes) });
      expect(issuer).toBe(new TextDecoder('windows-874').decode(codes));
    }
  });

  test.each([135, 136, 137, 5118])('gives a photo of %i bytes exactly', async (length) => {
    const photo = `FFD8${'11'.repeat(length - 4)}FFD9`;
    expect(toHex((await thai({ 0x17b: photo }, { photo: true })).photo)).toBe(photo);
  });

  test('gives the whole field of a photo without an end, but nothing that is no JPEG', async () => {
    expect((await thai({ 0x17b: 'FFD8' }, { photo: true })).photo).toHaveLength(5118);
    await expect(thai({ 0x17b: '8950' }, { photo: true })).rejects.toMatchObject(brokenIn('photo'));
  });

  test.each([undefined, 1, 250, 256])('is read alike with the read size %s', async (readSize) => {
    const card = { ...specimen('thai-id'), readSize };
    const expected = await readCard(specimen('thai-id'), { photo: true });
    expect(await readCard(card, { photo: true })).toEqual(expected);
  });

  test('that answers short is broken', async () => {
    const reading = read('thai-id', { memory: '20'.repeat(0x1600) });
    await expect(reading).rejects.toMatchObject(brokenIn('address'));
  });
});

describe('a Belgian card', () => {
  const field = (tag, text) => toHex([tag, Buffer.byteLength(text), ...Buffer.from(text)]);
  const belgian = (identity, more = {}) =>
    read('belgian-id', { 'DF01/4031': identity, ...more }, { photo: true });

  test.each([
    ['1 JAN  1971', '1971-01-01'],
    ['07.MÄR.1980', '1980-03-07'],
    ['31 AOUT 1999', '1999-08-31'],
    ['   MEI  1950', '1950-05'],
    ['        1950', '1950'],
    ['30 FEB  1950', undefined],
    ['01 XXX  1950', undefined],
  ])('born "%s" gives %s', async (text, date) => {
    expect((await belgian(field(0x0c, text))).birthDate).toBe(date);
  });

  test('has tags that are not BER, and may lack its address and photo', async () => {
    const identity = `00020001${field(0x1f, 'x'.repeat(200))}${field(0x10, '0')}0202AB00000000`;
    expect(await belgian(identity)).toStrictEqual({
      type: 'belgian-id',
      specialStatus: 0,
      chipNumber: 'AB00',
    });
  });

  test('has a file of exactly one block read to its end', async () => {
    expect((await belgian(field(7, 'x'.repeat(254)))).surname).toHaveLength(254);
  });

  test.each([
    ['4031', '070541', {}],
    ['4031', '0000', {}],
    ['4031', '0100'.repeat(5000), {}],
    ['4033', '070141', { 'DF01/4033': '0109' }],
    ['4035', '070141', { 'DF01/4035': '1234' }],
    ['4035', '070141', { 'DF01/4035': 'FFD81234' }],
  ])('is broken in %s', async (file, identity, more) => {
    await expect(belgian(identity, more)).rejects.toMatchObject(brokenIn(file));
  });

  test('has its applet selected when another one is', async () => {
    let isSelected = false;
    const card = channelOf(createSpecimen('belgian-id'), (command) => {
      isSelected ||= command.startsWith('00A404000FA00000003029');
      return isSelected ? undefined : '6A82';
    });
    expect(await readCard(card)).toEqual(await readCard(specimen('belgian-id')));
  });
});

describe('an eGK', () => {
  const packed = (xml, encoding = 'latin1') => gzipSync(Buffer.from(xml, encoding));
  const word = (value) => [value >> 8, value & 0xff];
  const egk = (personal, insurance = packed('<V/>')) =>
    read('german-egk', {
      'HCA/D001': concatBytes(word(personal.length), personal, new Uint8Array(50)),
      'HCA/D002': concatBytes(word(8), word(7 + insurance.length), [0, 0, 0, 0], insurance),
    });

  test('is read as ISO 8859-15, by local names, with all that XML allows', async () => {
    const xml = `<a:P xmlns:a="x">
      <a:Nachname>\xbc<!-- <Vorname>no</Vorname> -->&amp;&#x160;<![CDATA[<]]></a:Nachname>
      <a:Titel/><a:Geschlecht>constructor</a:Geschlecht>
    </a:P>`;
    expect(await egk(packed(xml))).toStrictEqual({ type: 'german-egk', surname: 'Œ&Š<' });
  });

  test('is read as UTF-8 if it says so', async () => {
    const xml = '<?xml version="1.0" encoding="UTF-8"?><P><Nachname>Ü</Nachname></P>';
    expect((await egk(packed(xml, 'utf8'))).surname).toBe('Ü');
  });

  test('names the insurer, not the one that bills', async () => {
    const xml = `<V><Kostentraeger><AbrechnenderKostentraeger><Name>B</Name>
      <Kostentraegerlaendercode>D</Kostentraegerlaendercode></AbrechnenderKostentraeger>
      <Name>A</Name></Kostentraeger></V>`;
    expect((await egk(packed('<P/>'), packed(xml))).insurer).toEqual({ name: 'A' });
  });

  test.each([
    ['no gzip', fromHex('3C502F3E')],
    ['a wrong checksum', packed('<P/>').with(-6, 0)],
    ['a cut trailer', packed('<P/>').subarray(0, -2)],
    ['a bomb', packed(`<P>${' '.repeat(500_000)}</P>`)],
    ['bad XML', packed('<P><Nachname>SPECIMEN</P>')],
    ['an entity of its own', packed('<!DOCTYPE P [<!ENTITY a "b">]><P>&a;</P>')],
    ['endless nesting', packed('<a>'.repeat(20_000))],
  ])('with %s is broken', async (_, personal) => {
    const error = await egk(personal).catch((thrown) => thrown);
    expect(error).toMatchObject(brokenIn('D001'));
    expect(error.cause).toBeUndefined();
  });

  test('whose header points past the file is broken', async () => {
    const reading = read('german-egk', { 'HCA/D001': concatBytes([9, 9], packed('<P/>')) });
    await expect(reading).rejects.toMatchObject(brokenIn('D001'));
  });
});

test('zlib data is unpacked, and checked', () => {
  const plain = Uint8Array.from({ length: 9000 }, (_, i) => 255 - (i % 7));
  const packed = new Uint8Array(deflateSync(plain));
  expect(inflate('file', packed)).toEqual(plain);
  expect(() => inflate('file', packed.with(-1, packed.at(-1) ^ 1))).toThrow('checksum');
});

describe('an Italian card', () => {
  const italian = (text) => read('italian-cns', { '1100/1102': ascii(text.padEnd(400, '\0')) });
  const fields = `0460900000${'0A'}${'X'.repeat(10)}`;

  test.each(['00001C', '000016'])('is read whether or not %s counts itself', async (length) => {
    expect(await italian(length + fields)).toEqual({
      type: 'italian-cns',
      issuer: '6090',
      surname: 'XXXXXXXXXX',
    });
  });

  test.each(['ZZZZZZ', '0000080Z', '00000840X', '000FFF0460'])(
    'with %s is broken',
    async (text) => {
      await expect(italian(text)).rejects.toMatchObject(brokenIn('1102'));
    },
  );
});

test.each([
  ['10001010000', 'male', '1800-01-01'],
  ['48002290000', 'female', '1980-02-29'],
  ['50512310000', 'male', '2005-12-31'],
  ['90001010000', undefined, undefined],
])('an Estonian digital ID numbered %s is %s, born %s', async (number, sex, birthDate) => {
  const files = Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8].map((id) => [`5000/500${id}`, '00']));
  const data = await read('estonian-id', { ...files, '5000/5006': ascii(number) });
  expect(data).toEqual({ type: 'estonian-id', personalNumber: number, sex, birthDate });
});

test('a Taiwanese card may answer longer and with rare characters, but not shorter', async () => {
  const basic = `${'30'.repeat(12)}A4FD8181${'20'.repeat(41)}`;
  expect((await read('taiwan-nhi', { basic: `${basic}FFFF` })).fullName).toBe('王\uFFFD');
  const short = read('taiwan-nhi', { basic: basic.slice(0, -2) });
  await expect(short).rejects.toMatchObject(brokenIn('basic'));
});
