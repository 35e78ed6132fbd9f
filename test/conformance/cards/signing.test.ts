import { createHash } from 'node:crypto';
import {
  bundledAnchors,
  CARD_TYPES,
  changePin,
  openSigner,
  SIGNING_TYPES,
  unblockPin,
  verifyCard,
  webEidToken,
} from '@acr3901/cards';
import { fromHex, toHex } from '@acr3901/codec';
import { parseApdu } from '@acr3901/iso7816';
import { parseCertificate } from '@acr3901/pki';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { describeWith, lacking, outsideData, readJson } from '@acr3901-internal/testing/needs';
import { describe, expect, test } from 'vitest';

const path = outsideData('signing.json');
const missing = lacking(path);
const { cases = [], anchors, shared } = missing.length ? {} : readJson(path);

const hex = (value) =>
  typeof value === 'string' ? (shared[value] ?? value) : hex(value.hex) + '00'.repeat(value.zeros);
const ofKind = (wanted) => cases.filter(({ kind }) => kind === wanted);

/** A command without its Le, which may be present or not. */
function withoutLe(command) {
  const { cla, ins, p1, p2, data } = parseApdu(fromHex(command));
  return toHex([cla, ins, p1, p2, ...data]);
}

/** A card that has the vector's files and answers its commands. `other` answers the rest. */
function cardOf({ atr, protocol, files = {}, exchanges = [] }, other = (_) => '6D00') {
  const seen = [];
  let file = '';
  function answer(command) {
    const known = exchanges.find(([one]) => withoutLe(one) === withoutLe(command));
    if (known) return hex(known[1]);
    const { ins, p1, p2, data, le } = parseApdu(fromHex(command));
    if (ins === 0xb0) {
      const part = file.slice(2 * (256 * p1 + p2)).slice(0, 2 * le);
      return part ? `${part}9000` : '6B00';
    }
    if (ins !== 0xa4 || Object.keys(files).length === 0) return other(command);
    if (p1 === 0x04) return '9000';
    const content = files[toHex(data.subarray(-4)).replace(/^..../, '$&/')];
    file = content ? hex(content) : '';
    return content ? '9000' : '6A82';
  }
  return {
    atr: fromHex(atr),
    protocol,
    seen,
    async exchange(command) {
      seen.push(toHex(command));
      return fromHex(answer(toHex(command)));
    },
  };
}

const carriesCode = (command) => /^002[04C]......../.test(command);

/** The vector's commands went out in its order, and no other carried a code. */
function expectSent({ seen }, exchanges) {
  const commands = exchanges.map(([command]) => command);
  const left = commands.filter((command) => !/^00(A4|CA|47|C0)/.test(command)).map(withoutLe);
  for (const command of seen) if (withoutLe(command) === left[0]) left.shift();
  expect(left).toEqual([]);
  expect(seen.filter(carriesCode)).toEqual(commands.filter(carriesCode));
}

describeWith('the vectors for signing', missing, () => {
  const signing = ofKind('sign').filter(({ type }) => SIGNING_TYPES.includes(type));

  test.each(signing)('$id', async (vector) => {
    const { key, hash, pin, message, digest, expected, exchanges } = vector;
    const card = cardOf(vector);
    const asked = [];
    const ask = ({ attemptsLeft }) => asked.push(attemptsLeft) && pin;
    const signed = openSigner(card, { key }).then(async (signer) => ({
      signer,
      raw: await signer.sign({ data: fromHex(message), hash, pin, format: 'raw' }),
    }));
    if (expected.error) {
      const error = await signed.catch((thrown) => thrown);
      expect([error.code, error.reason]).toContain(expected.error);
      expect(error.attemptsLeft).toBe(expected.attemptsLeft);
      for (const start of expected.neverSent ?? [])
        expect(card.seen.filter((command) => command.startsWith(start))).toEqual([]);
      return expectSent(card, exchanges);
    }
    const { signer, raw } = await signed;
    expect(toHex(raw)).toBe(hex(expected.signature));
    expectSent(card, exchanges);
    if (vector.publicKey) expect(toHex(signer.publicKey)).toBe(hex(vector.publicKey));
    const der = await signer.sign({ digest: fromHex(digest), hash, pin: ask });
    if (expected.der) expect(toHex(der)).toBe(hex(expected.der));
    expect(asked).toEqual([expected.attemptsLeft]);
  });

  // These leave out recognition and the query of the attempts, so a specimen answers those.
  test.each(ofKind('pin'))('$id', async (vector) => {
    const { id, type, operation, key, pin, puk, newPin, exchanges } = vector;
    const fields = type === 'openpgp' ? { resetCodeAttemptsLeft: 3 } : {};
    const specimen = createSpecimen(type, fields, id.includes('thales') ? { chip: 'thales' } : {});
    const card = cardOf(
      {
        atr: toHex(specimen.atr),
        exchanges: exchanges.filter(([command]) => carriesCode(command)),
      },
      (command) => toHex(specimen.exchange(fromHex(command))),
    );
    const call = operation === 'change' ? changePin : unblockPin;
    await call(card, { key, pin, puk, newPin, lastAttempt: id === 'piv-unblock' });
    expectSent(card, exchanges);
    expect(card.seen).toEqual(expect.arrayContaining(exchanges.map(([command]) => command)));
  });

  describe.each(ofKind('belgian'))('$id', (vector) => {
    const { expected, challenge } = vector;
    const check = (files) =>
      verifyCard(cardOf({ ...vector, atr: '3B9813400AA503010101AD1311', files }), {
        anchors: [fromHex(hex(vector.anchor))],
        at: new Date(vector.at),
        photo: expected.photo,
        challenge: challenge && fromHex(challenge),
      });

    test('holds', async () => {
      const { issuer, chip } = await check(vector.files);
      expect(issuer.result).toBe(expected.register ? 'passed' : 'failed');
      expect(chip.result).toBe({ true: 'passed', false: 'failed' }[expected.chip] ?? 'unavailable');
    });

    test.each(
      [
        ['DF01/4031', 9, 'altered-identity'],
        ['DF01/4032', 20, 'altered-identity'],
        ['DF01/4033', 5, 'altered-address'],
        ['DF01/4034', 20, 'altered-address'],
        ['DF01/4035', 10, 'altered-photo'],
        ['DF00/503C', 20, 'bad-signature'],
        ['DF01/4040', 100, 'wrong-key'],
      ].filter(([name]) => expected.register && vector.files[name]),
    )('fails once %s is altered', async (name, at, reason) => {
      const bytes = fromHex(hex(vector.files[name]));
      bytes[at] ^= 1;
      const { issuer, chip } = await check({ ...vector.files, [name]: toHex(bytes) });
      expect(reason === 'wrong-key' ? chip : issuer).toEqual({ result: 'failed', reason });
    });
  });

  test.each(ofKind('web-eid'))('$id', async ({ token, siteOrigin, nonce, expected }) => {
    const certificate = Buffer.from(token.unverifiedCertificate, 'base64');
    let digest: string;
    const signer = {
      key: 'authenticate',
      certificate,
      publicKey: parseCertificate(certificate).publicKey,
      async sign({ data, hash }) {
        digest = toHex(createHash(hash).update(data).digest());
        return Buffer.from(token.signature, 'base64');
      },
    };
    const made = await webEidToken(signer, { origin: siteOrigin, nonce, pin: '1234' });
    expect([digest, made]).toEqual([expected.digest, { ...token, appVersion: made.appVersion }]);
  });

  test("the bundled anchors are the states'", () => {
    const states = anchors.filter(({ name }) => !name.includes('tachograph'));
    expect(CARD_TYPES.flatMap(bundledAnchors).map((der) => toHex(der))).toEqual(
      states.map(({ bytes }) => hex(bytes)),
    );
  });
});
