import { gunzipSync } from 'node:zlib';
import { toHex } from '@acr3901/codec';
import { expect, test } from 'vitest';
import { createSpecimen } from '../../src/specimens.js';
import { ask, fetch, wholeFile } from './talk.js';

const hex = (text) => toHex(Buffer.from(text));
const THAI = '00A40400 08 A000000054480001';
const EMV = '00A40400 07 A0000000031010';
const DIRECTORY = `00A40400 0E ${hex('1PAY.SYS.DDF01')}`;
const GENERATION_1 = '00A4040C 06 FF544143484F';
const USIM = '00A4040C 07 A0000000871002';
const WRONG_PIN = '00200080 08 393939393939FFFF';

/** Each line is a command and its answer. A dot stands for any digit. */
test.each([
  [
    'a Thai card announces each read',
    ['thai-id'],
    `
    80B000D9 02 0008 > 6D00
    ${THAI} > 610A
    80B000D9 02 0009 > 6109
    00C0000009 > ${hex('253303152')}9000
    80B0173D 02 0002 > 6B00`,
  ],
  [
    'an old Thai chip fetches with P2 01',
    ['thai-id', { lifetime: true }, { chip: 'old' }],
    `
    ${THAI} > 610A
    80B0016F 02 0008 > 6108
    00C0000008 > 6A86
    80B0016F 02 0008 > 6108
    00C0000108 > ${hex('99999999')}9000`,
  ],
  [
    'a Belgian card tells no size, and wants exact lengths',
    ['belgian-id', {}, { applet: '1.7' }],
    `
    00A40800 06 3F00DF014033 > 6A86
    00A4080C 06 3F00DF014033 > 9000
    00B0000000 > 6C75
    00B0007401 > 009000
    00B0007500 > 6B00`,
  ],
  [
    'an Estonian card on T=0 gives the length first',
    ['estonian-id', { nationality: null }, { chip: 'thales', protocol: 0 }],
    `
    00A4010C 02 5000 > 6A82
    00A4080C 02 DFDD > 9000
    00A4020C 02 5005 > 9000
    00B0000000 > 6C0A
    00B000000A > ${hex('15 03 1990')}9000
    00A4020C 02 5004 > 9000
    00B0000001 > 009000`,
  ],
  [
    'an Italian card of 2025 wants its application selected',
    ['italian-cns', {}, { chip: '2025' }],
    `
    00A40800 04 11001102 > 6A82
    00A4040C 0C A000000530000B104001021A > 9000
    00A40900 04 11001102 > 6F0B80020190820101830211029000
    00B000000C > ${hex('00006F040000')}9000`,
  ],
  [
    'an eGK warns of a long read, and guards its protected data',
    ['german-egk'],
    `
    00A4040C 06 D27600000102 > 9000
    00B0810004 > ....1F8B9000
    00B0035004 > 00006282
    00B0830000 > 6982`,
  ],
  [
    "Taiwan's card answers without Le, in Big5",
    ['taiwan-nhi', { fullName: '許功蓋' }],
    `
    00A40400 10 D1580000010000000000000000001100 > 9000
    00CA1100 02 0000 > ${hex('000000000001')}B35CA55CBB5C${'00'.repeat(14)}${hex('Z2000000040790315F1140315')}9000`,
  ],
  [
    'a PIV card counts wrong PINs, and blocks',
    ['piv', { pinAttemptsLeft: 2 }],
    `
    00A4040C 05 A000000308 > .*9000
    00200000 > 6A88
    00200080 > 63C2
    00200080 08 313233343536FFFF > 9000
    00200080 > 9000
    00A4040C 05 A000000000 > 6A82
    00200080 > 63C3
    ${WRONG_PIN} > 63C2
    ${WRONG_PIN} > 63C1
    ${WRONG_PIN} > 63C0
    00200080 08 313233343536FFFF > 6983`,
  ],
  [
    'a YubiKey NEO counts in its own way',
    ['piv', {}, { chip: 'yubikey-neo' }],
    `
    00A4040C 05 A000000308 > .*9000
    00CB3FFF 03 5C017E 00 > 6A82
    00200080 > 6303`,
  ],
  [
    'a tachograph card is strict about lengths',
    ['tachograph', { generation: 1 }, { selectsMasterFile: false }],
    `
    ${GENERATION_1} 00 > 6700
    ${GENERATION_1} > 9000
    00A4040C 06 FF534D524454 > 6A82
    00A4020C 02 0002 > 6A82
    00A4000C 02 3F00 > 6A86
    00A4020C 02 0501 > 9000
    00B000000B > 6700
    00B000000A > 0100000C1835D000C8709000
    00D6000001 00 > 6982
    002A9E9A80 > 6985
    802A9000 > 9000
    002A9E9A00 > 6700
    ${GENERATION_1} > 9000
    002A9E9A80 > 6985`,
  ],
  [
    'a bank card counts its transactions',
    ['emv', {}, { protocol: 1, directory: false, needsTransaction: true }],
    `
    ${DIRECTORY} > 6A82
    ${EMV} > 6F.*9F38039F1A029000
    00B2011400 > 6985
    80A80000 02 8300 > 6700
    80CA9F3600 > 9F360200009000
    80A80000 04 83020000 > 800A180008010100100101009000
    00B2011400 > 70145A0841111111111111115F24034503315F3401019000
    80CA9F3600 > 9F360200019000`,
  ],
  [
    'a GSM SIM speaks class A0 alone',
    ['sim', { application: 'gsm', pinRequired: true }],
    `
    00A4000C 02 3F00 > 6E00
    A0A40000 02 6F07 > 9404
    A0A40000 02 7F20 > 9F16
    A0A40000 02 6F07 > 9F0F
    A0B0000009 > 9804
    A0200001 08 31323334FFFFFFFF > 9000
    A0B0000009 > 0809101010325476989000`,
  ],
  [
    'some USIMs answer only to their whole name',
    ['sim', {}, { partialName: false }],
    `
    ${USIM} > 6A82
    00A4080C 02 2F00 > 9000
    00B2010400 > 6C26
    00B2010426 > 61184F10A0000000871002.*FF9000
    00B2030426 > 6A83`,
  ],
  [
    'a terminated OpenPGP card says so',
    ['openpgp', {}, { terminated: true }],
    `
    00A40400 06 D27600012401 > 6285
    00CA006E00 > 6985`,
  ],
])('%s', (_, specimen, script) => {
  const card = createSpecimen(...specimen);
  for (const line of script.trim().split('\n')) {
    const [command, answer] = line.split('>').map((part) => part.trim());
    expect(ask(card, command), command).toMatch(new RegExp(`^${answer}$`));
  }
});

test('a reset forgets the selection, a waiting answer and the PIN', () => {
  const [thai, sim] = [createSpecimen('thai-id'), createSpecimen('sim', { pinRequired: true })];
  const imsi = () => [USIM, '00A4000C 02 6F07', '00B0000001'].map((each) => ask(sim, each))[2];
  ask(thai, THAI);
  ask(sim, '00200001 08 31323334FFFFFFFF');
  expect(imsi()).toBe('089000');
  thai.reset();
  sim.reset();
  expect([ask(thai, '00C000000A'), ask(thai, '80B00004 02 0001'), imsi()]).toEqual([
    '6985',
    '6D00',
    '6982',
  ]);
});

test.each([
  ['Ä€', '5B1B65FF'],
  ['样本', '806837672CFFFF'],
  ['Образец 1', '8109089EB1C0B0B7B5C62031FF'],
  ['ｓｐｅｃｉｍｅｎ', '8208FF43908D8280868A828BFF'],
])('a SIM codes the name %s', (providerName, coded) => {
  const card = createSpecimen('sim', { providerName });
  for (const command of [USIM, '00A4000C 02 6F46']) ask(card, command);
  expect(ask(card, '00B0000110').slice(0, coded.length)).toBe(coded);
});

test("an eGK's lengths and offsets frame its gzip data exactly", async () => {
  const card = createSpecimen(
    'german-egk',
    { surname: 'Ž & €' },
    { schema: '5.1', protectedCopy: true },
  );
  await fetch(card, '00A4040C 06 D27600000102');
  const personal = await wholeFile(card, '00A4020C 02 D001');
  const insurance = await wholeFile(card, '00A4020C 02 D002');
  const xml = (bytes) => new TextDecoder('iso-8859-15').decode(gunzipSync(bytes));
  const part = (at) =>
    xml(insurance.subarray(insurance.readUInt16BE(at), insurance.readUInt16BE(at + 2) + 1));
  expect([personal.length, insurance.length]).toEqual([850, 1250]);
  expect(xml(personal.subarray(2, 2 + personal.readUInt16BE(0)))).toContain(
    '<vsd:Nachname>Ž &amp; €<',
  );
  expect(part(0)).toContain('<vsd:Beginn>20250101<');
  expect(part(4)).toContain('Zuzahlungsstatus');
});
