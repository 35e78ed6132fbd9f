import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { createSpecimen, specimenRoot } from '@acr3901/simulator/specimens';
import { bytes, damage, damagedText, refusal, runs } from '@acr3901-internal/testing/properties';
import { modelCard } from '@acr3901-internal/testing/specimens/models';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  CARD_TYPES,
  describeCard,
  downloadTachograph,
  openSigner,
  readCard,
  signWithPiv,
  verifyCard,
} from '../src/index.js';
import { ascii, channelOf, HARMLESS } from './support.js';

const STATUSES = [
  '9000',
  '6100',
  '6110',
  '6281',
  '6282',
  '6283',
  '6700',
  '6982',
  '6985',
  '6A82',
  '6A83',
  '6B00',
  '6C00',
  '6C01',
  '6E00',
  '9F10',
];

/** Functions that spoil an answer: its data a little, its data wholly, or its status. */
const spoiler = fc.oneof(
  {
    weight: 6,
    arbitrary: damage.map(
      (edit) => (answer) => concatBytes(edit(answer.slice(0, -2)), answer.slice(-2)),
    ),
  },
  bytes(0, 256).map((noise) => (answer) => concatBytes(noise, answer.slice(-2))),
  fc
    .constantFrom(...STATUSES)
    .map((sw) => (answer) => concatBytes(answer.slice(0, -2), fromHex(sw))),
  fc.constantFrom(...STATUSES).map((sw) => () => fromHex(sw)),
);

function expectNoBlanks(value) {
  expect([undefined, null, '', Number.NaN]).not.toContain(value);
  if (typeof value !== 'object' || ArrayBuffer.isView(value)) return;
  if (!Array.isArray(value)) expect(value).not.toEqual({});
  Object.values(value).forEach(expectNoBlanks);
}

/** A call may give a tidy result, or an error that names the file and nobody. */
async function judge(call: Promise<unknown>) {
  try {
    const result = await call;
    expectNoBlanks(result);
    if (result.type) expectNoBlanks(describeCard(result));
  } catch (thrown) {
    const error = refusal(thrown);
    // An OpenPGP card says how long its PIN may be.
    if (error.option !== 'pin') expect(error.code).not.toBe('INVALID_ARGUMENT');
    if (error.code === 'PROTOCOL') expect(error.message).toContain(error.file);
    expect(inspect({ ...error, said: error.message, cause: error.cause })).not.toMatch(
      new RegExp(`specimen|${ascii('SPECIMEN')}|\\d{7}`, 'i'),
    );
  }
}

/** Runs `call` once on the card, then on replays of that with one answer spoilt. */
async function fuzz(card, call, count, allowed = HARMLESS) {
  const sound = channelOf(card);
  const answers: Uint8Array[] = [];
  const exchange = async (command) => answers[answers.push(await sound.exchange(command)) - 1];
  await call({ ...sound, exchange });
  const withData = [...answers.keys()].filter((i) => answers[i].length > 2).slice(0, 24);
  const target = fc.oneof(fc.nat(answers.length - 1), {
    weight: 3,
    arbitrary: fc.constantFrom(...withData),
  });

  const property = fc.asyncProperty(target, spoiler, async (at, spoil) => {
    const seen: string[] = [];
    let next = 0;
    async function replay(command) {
      seen.push(toHex(command));
      // A command that differs in its length alone still gets the recorded answer.
      const found = sound.seen.findIndex(
        (hex, i) => i >= next && hex.startsWith(toHex(command).slice(0, 8)),
      );
      if (found < 0) return fromHex('6A82');
      next = found + 1;
      return found === at ? spoil(answers[found]) : answers[found];
    }
    await judge(call({ ...sound, exchange: replay }));
    expect(seen.filter((command) => !HARMLESS.test(command) && !allowed.test(command))).toEqual([]);
    expect(seen.filter((command) => /^80A8|^002000..../.test(command)).length).toBeLessThan(2);
  });
  await fc.assert(property, runs(count));
}

test.each([
  ...CARD_TYPES.map((type) => [type, {}, {}]),
  ['sim', { providerName: 'Образец' }, { partialName: false }],
  ['sim', { application: 'gsm' }, {}],
  ['piv', {}, { protocol: 0, compressed: [] }],
])('%s %j %j survives any answer', (type, fields, options) =>
  fuzz(createSpecimen(type, fields, options), (card) => readCard(card, { type, photo: true }), 300),
);

test('a payment card in a transaction survives any answer', () =>
  fuzz(
    createSpecimen('emv', {}, { directory: false, needsTransaction: true }),
    (card) => readCard(card, { type: 'emv', emvTransaction: true }),
    300,
    /^80A8/,
  ));

test.each([
  ['belgian-id', { applet: '1.7' }],
  ['belgian-id', { applet: '1.8' }],
  ['estonian-id', {}],
])('the checks of a %s %j survive any answer, and pass no other name', async (type, options) => {
  const rules = { anchors: [specimenRoot()], challenge: new Uint8Array(48) };
  async function check(card) {
    const { data, issuer } = await verifyCard(card, rules);
    if (issuer.result === 'passed') expect(data.surname).toBe('SPECIMEN');
    return data;
  }
  await fuzz(createSpecimen(type, {}, options), check, 60, /^0088/);
});

test.each([
  ['belgian-id', { applet: '1.7' }, '1234'],
  ['estonian-id', {}, '12345'],
  ['estonian-id', { chip: 'thales' }, '12345'],
  ['openpgp', { kdf: 'SHA-256' }, '123456'],
])('signing with a %s %j survives any answer', (type, options, pin) => {
  const sign = async (card) =>
    (await openSigner(card, { key: 'sign', type })).sign({ data: new Uint8Array(1), pin });
  return fuzz(createSpecimen(type, {}, options), sign, 100, /^00(20|22|2A|4781)|^80E[46]/);
});

test.each(['9A', '9C'])('signing with %s survives any answer', (slot) => {
  const options = { slot, data: new Uint8Array(1), pin: '123456', format: 'raw' };
  return fuzz(createSpecimen('piv'), (card) => signWithPiv(card, options), 200, /^.0(87|20)/);
});

test('a download survives any answer', () =>
  fuzz(createSpecimen('tachograph', {}, { version: 1 }), downloadTachograph, 60, /^.02A/));

test('an eGK survives any XML', () => {
  const xml =
    '<?xml version="1.0"?><v:P xmlns:v="x"><!-- c --><v:Nachname>SPECIMEN &amp; &#228;</v:Nachname>' +
    '<Geburtsdatum>19900000</Geburtsdatum><StrassenAdresse><Ort><![CDATA[O]]></Ort><Land/></StrassenAdresse></v:P>';
  const property = fc.asyncProperty(damagedText(fc.constant(xml)), (text) => {
    const packed = gzipSync(Buffer.from(text, 'latin1'));
    const files = {
      'HCA/D001': concatBytes([0, packed.length], packed),
      'HCA/D002': concatBytes([0, 4, 0, packed.length + 3], packed),
    };
    return judge(readCard(modelCard({ type: 'german-egk', files }), { type: 'german-egk' }));
  });
  return fc.assert(property, runs(300));
});

test.each(CARD_TYPES)('%s ends on a card that gives one answer to everything', async (type) => {
  const sound = channelOf(createSpecimen(type));
  const answers = new Set(['9000', `${'41'.repeat(256)}9000`, '6101', '006101', '6C01']);
  const exchange = async (command) => {
    const answer = await sound.exchange(command);
    if (answers.size < 12) answers.add(toHex(answer));
    return answer;
  };
  await readCard({ ...sound, exchange }, { type });
  for (const answer of answers) {
    const card = channelOf(sound, () => answer);
    await readCard(card, { type, photo: true, emvTransaction: true }).catch(refusal);
    expect(card.seen.length).toBeLessThan(1100);
  }
});
