// Cards as public reports describe them, and cards that fail in the middle of a reading.
import { deflateSync } from 'node:zlib';
import { fromHex, toHex } from '@acr3901/codec';
import { encodeTlv } from '@acr3901/iso7816';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { modelCard } from '@acr3901-internal/testing/specimens/models';
import { VARIANTS } from '@acr3901-internal/testing/specimens/variants';
import { describe, expect, test } from 'vitest';
import { transmitOrThrow, trySelect } from '../src/driver.js';
import { CARD_TYPES, identifyCard, readCard } from '../src/index.js';
import { ascii, channelOf, failureOf, specimen } from './support.js';

const tlv = (tag, ...values) => toHex(encodeTlv([{ tag, value: values.join('') }]));

/** A specimen, but `answer` speaks first, in hex. It gets the specimen's own answer too. */
function changed(type, answer, fields?) {
  const card = createSpecimen(type, fields);
  return channelOf(card, (command) => {
    const own = toHex(card.exchange(fromHex(command)));
    return answer(command, own) || own;
  });
}

describe('a German health card', () => {
  test('that is blocked is recognised, and says so when it is read', async () => {
    const card = changed('german-egk', (command) => command.includes('D27600000102') && '6283');
    expect(await identifyCard(card)).toBe('german-egk');
    for (const type of [undefined, 'german-egk']) {
      await expect(readCard(card, { type })).rejects.toMatchObject({
        reason: 'blocked',
        sw: 0x6283,
      });
    }
  });

  const withStatus = (answer) =>
    changed('german-egk', (command) => command.startsWith('00B08C') && answer);

  test('whose update broke off gives no data', async () => {
    await expect(readCard(withStatus('319000'))).rejects.toMatchObject({
      reason: 'unfinished-update',
    });
  });

  test('needs no status file', async () => {
    expect(await readCard(withStatus('6A82'))).toHaveProperty('surname', 'SPECIMEN');
  });
});

test.each([
  ['34', 'ME'],
  ['36', 'UZ'],
  ['37', 'TJ'],
])('a driver card of nation %s is from %s', async (nation, issuingCountry) => {
  const card = changed(
    'tachograph',
    (command, own) => command === '00B000008F' && nation + own.slice(2),
  );
  expect(await readCard(card)).toMatchObject({ issuingCountry });
  expect(await readCard(specimen('tachograph', { issuingCountry }))).toMatchObject({
    issuingCountry,
  });
});

describe('a PIV card', () => {
  test('may hold a certificate as Net iD writes it', async () => {
    const sound = await readCard(specimen('piv'));
    const { der } = sound.certificates.find(({ slot }) => slot === '9C');
    const stored = `0100${toHex([der.length & 0xff, der.length >> 8])}${toHex(deflateSync(der))}`;
    const object = tlv(0x53, tlv(0x70, stored), '710101FE00');
    const card = changed('piv', (command) => command.includes('5FC10A') && `${object}9000`);
    expect(await readCard(card)).toEqual(sound);
  });

  test('with a FASC-N of zeros has no document number', async () => {
    const fascn = 'D04210D821086C1084210D836858210842108421C84210C3EB';
    const chuid = `${tlv(0x53, tlv(0x30, fascn))}9000`;
    const data = await readCard(changed('piv', (command) => command.includes('5FC102') && chuid));
    expect([data.fascn, data.documentNumber]).toEqual([fascn, undefined]);
  });

  test('that stops in the middle of a certificate does not lack it', async () => {
    const card = changed('piv', (command) => command.startsWith('00C0') && '6A82');
    await expect(readCard(card)).rejects.toMatchObject({ command: 'GET RESPONSE' });
  });
});

test.each(['6E00', '6D00', '6986', '6A82', '6F00', '9000', `${'41'.repeat(99)}9000`])(
  'a card that accepts every SELECT, and answers the rest with %s, is unknown',
  async (answer) => {
    const { atr, ...bare } = changed('openpgp', (command) =>
      /^..A4/.test(command) ? '9000' : answer,
    );
    for (const card of [{ ...bare, atr }, ...(answer.length === 4 ? [bare] : [])]) {
      expect(await identifyCard(card)).toBeUndefined();
      await expect(readCard(card)).rejects.toMatchObject({ code: 'UNKNOWN_CARD' });
    }
  },
);

describe('a card with a master file and no ICCID', () => {
  const accepting = (name) =>
    changed('sim', (command) =>
      name.test(command) || command.includes('023F00') ? '9000' : '6A82',
    );

  test('is an eSIM without a profile if it can manage profiles', async () => {
    const card = accepting(/A0000005591010FFFFFFFF8900000100/);
    expect(await identifyCard(card)).toBe('sim');
    await expect(readCard(card)).rejects.toMatchObject({ reason: 'no-profile' });
  });

  test.each([/^$/, /^00A404/])('is unknown if it accepts the names %s', async (name) => {
    await expect(readCard(accepting(name))).rejects.toMatchObject({ code: 'UNKNOWN_CARD' });
  });
});

test('a US debit card without a directory is read, from its fourth record', async () => {
  const aid = 'A0000000980840';
  const records = { 2: { 4: tlv(0x70, tlv(0x5a, '4111111111111111')) } };
  const applications = [{ name: aid, fci: tlv(0x6f, tlv(0x84, aid)), records }];
  expect(
    await readCard(modelCard({ type: 'emv', card: { applications } }), { type: 'emv' }),
  ).toEqual({
    type: 'emv',
    applications: [{ aid, scheme: 'visa' }],
    maskedNumber: '************1111',
  });
});

test.each(['FA40', '8E40', 'C6A1'])('the user-defined Big5 character %s is U+FFFD', async (hex) => {
  const card = changed('taiwan-nhi', (_, own) => own.replace('B35C', hex));
  expect((await readCard(card)).fullName).toBe('\uFFFD樣本 SPECIMEN');
});

test.each([
  ['162B6571', 'ed448'],
  ['122B656F00', 'cv448'],
])('an OpenPGP key with the attributes %s is %s', async (attributes, keyAlgorithm) => {
  const data =
    tlv(0x4f, '00'.repeat(16)) + tlv(0xc1, attributes) + tlv(0xc5, 'AB'.padEnd(120, '0'));
  const card = modelCard({ type: 'openpgp', card: { objects: { '006E': data } } });
  expect((await readCard(card, { type: 'openpgp' })).keys).toMatchObject([{ keyAlgorithm }]);
});

test("a SIM's provider name may be padded with zeros", async () => {
  const name = `${ascii('SPECIMEN')}${'00'.repeat(8)}`;
  const card = changed('sim', (command) => command === '00B0000011' && `00${name}9000`);
  expect((await readCard(card)).providerName).toBe('SPECIMEN');
});

test.each(['belgian-id', 'estonian-id', 'italian-cns'])(
  'the error for %s with a new ATR names the ATR and the option that reads it',
  async (type) => {
    const card = { ...specimen(type), atr: fromHex('3B 02 14 50') };
    const { message } = await failureOf(readCard(card));
    expect(message).toMatch(new RegExp(`3B 02 14 50.*${type}.*option type`));
    expect(await readCard(card, { type })).toHaveProperty('type', type);
  },
);

describe.each(CARD_TYPES)('on %s, a driver of your own', (type) => {
  const driver = (probe) => ({ type: 'own', probe, read: async () => ({ type: 'own' }) });

  test('is probed first', async () => {
    const drivers = [driver(async () => true)];
    expect(await identifyCard(specimen(type), { drivers })).toBe('own');
    expect(await readCard(specimen(type), { drivers })).toEqual({ type: 'own' });
  });

  test('does not claim the card with null, or by failing to find its file', async () => {
    const drivers = [
      driver(async () => null),
      driver((card) => trySelect(card, '00 A4 04 0C 05 F0 01 02 03 04')),
      driver((card) => transmitOrThrow(card, 'SELECT', 'badge', '00 A4 04 0C 05 F0 01 02 03 04')),
    ];
    expect(await readCard(specimen(type), { drivers })).toHaveProperty('type', type);
  });
});

/** What a reading gives with each of its answers in turn replaced by `sw`. */
async function* withEachAnswer(sw, [type, , fields, options]) {
  const card = createSpecimen(type, fields, options);
  const read = (channel) => {
    card.reset();
    return readCard(channel, { type, emvTransaction: true });
  };
  const sound = channelOf(card);
  const whole = await read(sound);
  for (const [at, command] of sound.seen.entries()) {
    const channel = channelOf(card, () => (channel.seen.length === at + 1 ? sw : undefined));
    yield { command, whole, outcome: await read(channel).catch((error) => error) };
  }
}

test.each(VARIANTS)('%s %s is whole or an error, wherever the card fails', async (...variant) => {
  for (const sw of ['6F00', '6400', '6500', '6281', '6600']) {
    for await (const { command, whole, outcome } of withEachAnswer(sw, variant)) {
      if (outcome instanceof Error)
        expect(outcome.code, command).toMatch(/CARD_STATUS|PROTOCOL|UNKNOWN_CARD/);
      else expect(outcome, `${sw} for ${command}`).toEqual(whole);
      if (sw === '6F00' && !/^..A4/.test(command))
        expect(outcome, command).toMatchObject({ sw: 0x6f00 });
    }
  }
});

test.each(['6B00', '6282', '9000'])(
  'an Estonian file that answers a bare %s is an error',
  async (sw) => {
    for await (const { command, outcome } of withEachAnswer(sw, ['estonian-id'])) {
      if (command.startsWith('00B0')) expect(outcome.file).toContain('personal data');
    }
  },
);

test.each(VARIANTS.filter(([type]) => type === 'emv' || type === 'sim'))(
  '%s %s does not lose its fields if an application that it lists answers 6B00',
  async (...variant) => {
    const listed = /^00A404(0007A0000000031010|0C10A0000000871002)/;
    for await (const { command, whole, outcome } of withEachAnswer('6B00', variant)) {
      if (!listed.test(command) || outcome instanceof Error) continue;
      expect([outcome.maskedNumber, outcome.imsi]).toEqual([whole.maskedNumber, whole.imsi]);
    }
  },
);
