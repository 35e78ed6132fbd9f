import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fromHex, toHex } from '@acr3901/codec';
import { parseCertificate } from '@acr3901/pki';
import { createSpecimen, specimenRoot } from '@acr3901/simulator/specimens';
import { root } from '@acr3901-internal/testing/needs';
import { describe, expect, test } from 'vitest';
import { bundledAnchors, CARD_TYPES, describeChecks, readCard, verifyCard } from '../src/index.js';
import { ascii, channelOf, failureOf, HARMLESS, specimen } from './support.js';

const anchors = [specimenRoot()];
const summary = ({ issuer, chip }) =>
  [issuer, chip].map((check) => `${check.result} ${check.reason}`).join(', ');
const judge = async (card, options = {}) =>
  summary(await verifyCard(card, { anchors, photo: true, ...options }));

test.each([
  ['belgian-id', {}, 'passed signed-data, passed holds-key'],
  ['belgian-id', { applet: '1.7' }, 'passed signed-data, unavailable no-proof'],
  ['belgian-id', { applet: '1.1', hash: 'SHA-1' }, 'passed signed-data, unavailable no-proof'],
  ['belgian-id', { copied: true }, 'passed signed-data, failed wrong-key'],
  ['belgian-id', { forged: ['identity'] }, 'failed altered-identity, failed issuer-failed'],
  ['belgian-id', { forged: ['address'] }, 'failed altered-address, failed issuer-failed'],
  ['belgian-id', { forged: ['photo'] }, 'failed altered-photo, failed issuer-failed'],
  ['belgian-id', { forged: ['issuer'] }, 'failed bad-signature, failed issuer-failed'],
  ['estonian-id', {}, 'passed certified-holder, unavailable needs-pin'],
  ['estonian-id', { chip: 'thales' }, 'passed certified-holder, unavailable needs-pin'],
  ['estonian-id', { forged: ['identity'] }, 'failed altered-identity, unavailable needs-pin'],
  ['estonian-id', { forged: ['issuer'] }, 'failed bad-signature, unavailable needs-pin'],
])('a %s %j: %s', async (type, options, expected) => {
  expect(await judge(specimen(type, {}, options))).toBe(expected);
  expect(await judge({ ...specimen(type, {}, options), atr: undefined })).toBe(expected);
});

test.each(CARD_TYPES)(
  'a %s gives its data, takes no PIN, and does not pass as a state card',
  async (type) => {
    const card = specimen(type);
    const { data, ...checks } = await verifyCard(card, { photo: true });
    expect(card.seen.filter((command) => !HARMLESS.test(command))).toEqual([]);
    expect(data).toEqual(await readCard(specimen(type), { photo: true }));
    const expected = bundledAnchors(type).length
      ? 'failed unknown-issuer'
      : 'unavailable no-proof, unavailable no-proof';
    expect(summary(checks)).toContain(expected);
    expect(describeChecks(checks).map(({ text }) => text.endsWith('.'))).toEqual([
      true,
      true,
      true,
    ]);
  },
);

test.each([
  ['belgian-id', 'SPECIMEN-A', 'surname'],
  ['estonian-id', 'SPECIMEN-A', 'surname'],
  ['estonian-id', 'MARI-A', 'givenNames'],
  ['estonian-id', '49003150001', 'personalNumber'],
])('the very bytes that a %s gave are checked: %s', async (type, value, field) => {
  const card = specimen(type, { [field]: value });
  const other = `${value.slice(0, -1)}2`;
  let isAltered = false;
  async function exchange(command) {
    const answer = toHex(await card.exchange(command));
    if (isAltered || !answer.includes(ascii(value))) return fromHex(answer);
    isAltered = true;
    return fromHex(answer.replace(ascii(value), ascii(other)));
  }
  const { data, issuer } = await verifyCard({ ...card, exchange }, { anchors });
  expect([data[field], issuer.reason]).toEqual([other, 'altered-identity']);
});

describe('a Belgian card', () => {
  const answering = (pattern, answer) =>
    channelOf(createSpecimen('belgian-id'), (command) =>
      pattern.test(command) ? answer : undefined,
    );
  const challenges = ({ seen }) => seen.filter((command) => command.startsWith('0088'));

  test.each(['4032', '4033', '4034', '4035', '503C', '4040'])(
    'fails without file %s',
    async (id) => {
      expect(await judge(answering(new RegExp(`^00A4.*${id}$`), '6A82'))).toMatch(
        id === '4040' ? 'passed signed-data, failed missing-file' : /^failed missing-file, failed/,
      );
    },
  );

  test("fails with a citizen's certificate in the register's place", async () => {
    const card = specimen('belgian-id');
    for (const id of ['5039', '503A']) {
      const exchange = (command) => card.exchange(fromHex(toHex(command).replace(/503C$/, id)));
      expect(await judge({ ...card, exchange })).toMatch(/^failed (unknown-issuer|wrong-role)/);
    }
  });

  test.each([
    ['6985', 'unavailable needs-pin'],
    ['6D00', 'failed wrong-key'],
    ['9000', 'failed wrong-key'],
  ])('that answers the challenge with %s is %s', async (answer, expected) => {
    expect(await judge(answering(/^0088/, answer))).toBe(`passed signed-data, ${expected}`);
  });

  test("gets a fresh challenge, the caller's, or none", async () => {
    const card = specimen('belgian-id');
    await judge(card);
    await judge(card);
    await judge(card, { challenge: new Uint8Array(48).fill(7) });
    expect(await judge(card, { challenge: false })).toContain('unavailable skipped');
    expect(new Set(challenges(card)).size).toBe(3);
    expect(challenges(card)[2]).toBe(`00880281329430${'07'.repeat(48)}`);
  });

  test('is judged at the time given', async () => {
    expect(await judge(specimen('belgian-id'), { at: new Date('2051-01-01') })).toMatch(
      /^failed expired/,
    );
  });

  test('trusts nobody with no anchors', async () => {
    expect(await judge(specimen('belgian-id'), { anchors: [] })).toMatch(/^failed unknown-issuer/);
  });
});

test.each([
  { anchors: specimenRoot() },
  { anchors: [new Uint8Array(3)] },
  { at: '2030-01-01' },
  { challenge: new Uint8Array(32) },
  { type: 'other' },
])('bad option %# is refused with nothing sent', async (options) => {
  const card = specimen('thai-id');
  expect([(await failureOf(verifyCard(card, options))).code, card.seen]).toEqual([
    'INVALID_ARGUMENT',
    [],
  ]);
});

test('the manual gives the fingerprint and end of each bundled anchor', () => {
  const manual = readFileSync(`${root}/docs/signing.md`, 'utf8');
  const listed = [...manual.matchAll(/\| (\d{4}-\d\d-\d\d) \| `([\dA-F]{64})` \|/g)];
  expect(listed.map(([, end, fingerprint]) => [end, fingerprint])).toEqual(
    CARD_TYPES.flatMap(bundledAnchors).map((der) => [
      parseCertificate(der).notAfter.toISOString().slice(0, 10),
      toHex(createHash('sha256').update(der).digest()),
    ]),
  );
});
