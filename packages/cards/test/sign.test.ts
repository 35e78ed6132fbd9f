import { createHash, createPublicKey, verify, X509Certificate } from 'node:crypto';
import { inspect } from 'node:util';
import { runAsUnit } from '@acr3901/iso7816';
import { verifyChain } from '@acr3901/pki';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { createSpecimen, specimenRoot } from '@acr3901/simulator/specimens';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  changePin,
  openSigner,
  readCard,
  signWithPiv,
  unblockPin,
  webEidToken,
} from '../src/index.js';
import { ascii, channelOf, failureOf, readerWith, specimen } from './support.js';

const data = Buffer.from('to be signed');
const KEYS = ['authenticate', 'sign'];
const withResetCode = { resetCodeAttemptsLeft: 3 };
const pgpKeys = (keyAlgorithm) => ({
  keys: KEYS.map((usage) => ({ usage, keyAlgorithm, fingerprint: 'AB'.repeat(20) })),
});

const CARDS = {
  'Belgian 1.8': ['belgian-id', {}, {}],
  'Belgian 1.7': ['belgian-id', {}, { applet: '1.7' }],
  IDEMIA: ['estonian-id', {}, {}],
  'IDEMIA 2 on T=0': ['estonian-id', {}, { chip: 'idemia-2', protocol: 0 }],
  Thales: ['estonian-id', {}, { chip: 'thales' }],
  'Thales on T=0': ['estonian-id', {}, { chip: 'thales', protocol: 0 }],
  PIV: ['piv', {}, {}],
  'YubiKey NEO': ['piv', {}, { chip: 'yubikey-neo', protocol: 0 }],
  'OpenPGP 3': ['openpgp', withResetCode, {}],
  'OpenPGP 2': ['openpgp', { ...withResetCode, version: '2.1' }, { protocol: 0, wrapped: false }],
  'OpenPGP with derived PINs': ['openpgp', withResetCode, { kdf: 'SHA-512' }],
};

const pinOf = (type, key) =>
  ({ 'belgian-id': '1234', 'estonian-id': key === 'sign' ? '12345' : '1234' })[type] ?? '123456';
const WRONG = '918273';

/** VERIFY, CHANGE REFERENCE DATA and RESET RETRY COUNTER with data. */
const codesSent = ({ seen }) => seen.filter((command) => /^002[04C]......../.test(command));

function verifies(signer, signature, hash = 'SHA-256', dsaEncoding = 'der') {
  const key = createPublicKey({ key: signer.publicKey, format: 'der', type: 'spki' });
  return key.asymmetricKeyType === 'ed25519'
    ? verify(null, createHash(hash).update(data).digest(), key, signature)
    : verify(hash, data, { key, dsaEncoding }, signature);
}

const VERIFY = /^0020......../;
const SIGN = /^00(2A9E|88|87)/;
/** Selecting an Estonian card's main application logs out too. */
const LOG_OUT = /^(80E6|0020FF|00A4040C(10A0|0CA0)|00A4040000)/;

/** Whether the card signs for the next caller, who repeats `commands` without the PIN. */
function signsWithoutPin(card, commands) {
  const answers = commands
    .slice(0, commands.findLastIndex((command) => SIGN.test(command)) + 1)
    .filter((command) => !VERIFY.test(command) && !LOG_OUT.test(command))
    .map((command) => card.exchange(Buffer.from(command, 'hex')));
  return [0x90, 0x61, 0x6c].includes(answers.at(-1).at(-2));
}

describe.each(Object.entries(CARDS))('%s', (name, [type, fields, options]) => {
  const make = () => createSpecimen(type, fields, options);

  describe.each(KEYS)('key %s', (key) => {
    const pin = pinOf(type, key);

    test('signs data and digests with each hash, sending the PIN once for each', async () => {
      const card = channelOf(make());
      const signer = await openSigner(card, { key });
      expect([signer.type, signer.key, codesSent(card)]).toEqual([type, key, []]);
      const digest = createHash('SHA-384').update(data).digest();
      const [first, second, third] = await Promise.all([
        signer.sign({ data, pin }),
        signer.sign({ digest, hash: 'SHA-384', pin: async () => pin }),
        signer.sign({ data, hash: 'SHA-512', format: 'raw', pin }),
      ]);
      expect(verifies(signer, first)).toBe(true);
      expect(verifies(signer, second, 'SHA-384')).toBe(true);
      expect(verifies(signer, third, 'SHA-512', 'ieee-p1363')).toBe(true);
      expect(codesSent(card)).toHaveLength(3);
      if (type === 'openpgp') return;
      expect(new X509Certificate(signer.certificate).raw).toEqual(Buffer.from(signer.certificate));
      const certificates = await signer.readChain();
      expect(verifyChain({ certificates, anchors: [specimenRoot()], role: key }).trusted).toBe(
        true,
      );
    });

    test('is not blocked by a repeated wrong PIN, and a right one restores its attempts', async () => {
      const card = channelOf(make());
      const signer = await openSigner(card, { key });
      const prompt = vi.fn(() => WRONG);
      const attempt = (more?) => failureOf(signer.sign({ data, pin: prompt, ...more }));
      expect(await attempt()).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 2 });
      expect(await attempt()).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 1 });
      for (const more of [{}, { pin }, { consent: true }, { lastAttempt: 'yes' }])
        expect(await attempt(more)).toMatchObject({ code: 'CONSENT_REQUIRED', attemptsLeft: 1 });
      expect(prompt.mock.calls.map(([state]) => state.attemptsLeft)).toEqual([3, 2]);
      expect(codesSent(card)).toHaveLength(2);
      await signer.sign({ data, pin, lastAttempt: true });
      expect(await attempt()).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 2 });
    });

    test('changes its PIN', async () => {
      const card = channelOf(make());
      const error = await failureOf(
        changePin(card, { key, pin: '9'.repeat(pin.length), newPin: '807060' }),
      );
      expect(error).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 2 });
      await changePin(card, { key, pin: () => pin, newPin: () => '807060' });
      expect(codesSent(card)).toHaveLength(2);
      const signer = await openSigner(card, { key });
      expect(await failureOf(signer.sign({ data, pin }))).toMatchObject({ attemptsLeft: 2 });
      expect(verifies(signer, await signer.sign({ data, pin: '807060' }))).toBe(true);
    });

    test('blocks at the last attempt, and then takes only the PUK', async () => {
      const card = channelOf(make());
      const signer = await openSigner(card, { key });
      const codes = [];
      for (let i = 0; i < 4; i++)
        codes.push((await failureOf(signer.sign({ data, pin: WRONG, lastAttempt: true }))).code);
      expect(codes).toEqual(['WRONG_CODE', 'WRONG_CODE', 'CARD_LOCKED', 'CARD_LOCKED']);
      expect(codesSent(card)).toHaveLength(3);
      const unblock = (puk, lastAttempt = type === 'piv') =>
        unblockPin(card, { key, puk, newPin: '807060', lastAttempt });
      if (type === 'belgian-id') {
        expect((await failureOf(unblock('12345678'))).code).toBe('UNSUPPORTED');
        return;
      }
      for (const attemptsLeft of [2, 1])
        expect(await failureOf(unblock('87654321'))).toMatchObject({
          code: 'WRONG_CODE',
          attemptsLeft,
        });
      expect((await failureOf(unblock('12345678', false))).code).toBe('CONSENT_REQUIRED');
      await unblock('12345678', true);
      expect(verifies(signer, await signer.sign({ data, pin: '807060' }))).toBe(true);
    });
  });

  const key = 'authenticate';
  const pin = pinOf(type, key);

  test.each([
    ['Bluetooth', readerWith],
    [
      'USB',
      async (card, options) => {
        const reader = await openUsb(new SimulatedReader({ card }).usb(), options);
        onTestFinished(() => reader.close());
        return reader;
      },
    ],
  ])('signs over %s, and shows no PIN in the trace or an error', async (_, open) => {
    const events = [];
    const reader = await open(make(), { trace: (event) => events.push(event) });
    const card = await reader.connect();
    await changePin(card, { key, pin, newPin: '807060' });
    const signer = await openSigner(card, { key });
    const error = await failureOf(signer.sign({ data, pin: WRONG }));
    expect(verifies(signer, await signer.sign({ data, pin: '807060' }))).toBe(true);
    const hex = (_, value) =>
      ArrayBuffer.isView(value) ? Buffer.from(value).toString('hex') : value;
    const shown =
      inspect(error) +
      JSON.stringify(
        events.map(({ time, ...event }) => event),
        hex,
      );
    expect(events.length).toBeGreaterThan(10);
    expect(shown).not.toMatch(
      new RegExp([WRONG, '807060'].flatMap((code) => [code, ascii(code)]).join('|')),
    );
  });

  // OpenPGP 2 has no command for it.
  const outcomes = name === 'OpenPGP 2' ? [] : ['signed', 'refused', 'been aborted'];
  for (const outcome of outcomes) {
    test(`is logged out after it has ${outcome}`, async () => {
      const control = make();
      const deaf = channelOf(control, (command) =>
        codesSent(deaf).length > 0 && LOG_OUT.test(command) ? '9000' : undefined,
      );
      await (await openSigner(deaf, { key })).sign({ data, pin });
      expect(signsWithoutPin(control, deaf.seen)).toBe(true);

      const [chip, controller] = [make(), new AbortController()];
      const card = channelOf(chip, (command) => {
        if (outcome === 'been aborted' && VERIFY.test(command)) controller.abort();
        return outcome === 'refused' && SIGN.test(command) ? '6985' : undefined;
      });
      const signer = await openSigner(card, { key });
      const signing = signer.sign({ data, pin, signal: controller.signal });
      const result = await signing.catch((error) => error);
      expect(result.code).toBe({ refused: 'CARD_STATUS', 'been aborted': 'ABORTED' }[outcome]);
      // This takes its turn after the log-out.
      await runAsUnit(card, async () => {});
      if (outcome === 'been aborted') {
        expect(result.outcomeUnknown).toBe(true);
        expect(card.seen.filter((command) => SIGN.test(command))).toEqual([]);
      }
      expect(signsWithoutPin(chip, deaf.seen)).toBe(false);
    });
  }

  test('signs after a reset, and is found without an ATR', async () => {
    const chip = make();
    const signer = await openSigner({ ...channelOf(chip), atr: undefined }, { key });
    chip.reset();
    expect(verifies(signer, await signer.sign({ data, pin }))).toBe(true);
  });

  test('sends nothing for bad arguments', async () => {
    const card = channelOf(make());
    const signer = await openSigner(card, { key });
    card.seen.length = 0;
    for (const wrong of [
      ...[undefined, '', '123', 123456, `${pin}\n`, '1'.repeat(128)].map((pin) => ({ pin })),
      { data: undefined },
      { data: 'cafe' },
      { digest: new Uint8Array(32) },
      { data: undefined, digest: new Uint8Array(48) },
      { hash: 'SHA-1' },
      { format: 'pem' },
      { signal: {} },
    ])
      expect((await failureOf(signer.sign({ data, pin, ...wrong }))).code).toBe('INVALID_ARGUMENT');
    expect(card.seen).toEqual([]);
    for (const call of [
      () => signer.sign({ data, pin: () => '12' }),
      () => changePin(card, { key, pin, newPin: '12' }),
      () => changePin(card, { key, pin, newPin: () => '12' }),
      () => changePin(card, { key, newPin: '807060' }),
    ])
      expect((await failureOf(call())).code).toBe('INVALID_ARGUMENT');
    expect(codesSent(card)).toEqual([]);
  });
});

test.each('rsa3072 p256 p384 p521 brainpoolP256r1 brainpoolP384r1 brainpoolP512r1'.split(' '))(
  'an OpenPGP card signs with %s',
  async (algorithm) => {
    const signer = await openSigner(specimen('openpgp', pgpKeys(algorithm)), { key: 'sign' });
    const signature = await signer.sign({ data, hash: 'SHA-384', pin: '123456' });
    expect(verifies(signer, signature, 'SHA-384')).toBe(true);
  },
);

describe.each(['3.4', '2.1'])(
  'OpenPGP %s, which gets a code and the new PIN joined,',
  (version) => {
    const [pin, puk, newPin] = ['1234567', '123456789', '7908070'];
    const make = () => specimen('openpgp', { ...withResetCode, version }, { pin, resetCode: puk });
    const signsWith = async (card, pin) => {
      const signer = await openSigner(card, { key: 'sign' });
      return verifies(signer, await signer.sign({ data, pin }));
    };

    test.each([`${pin}8`, `${pin} `, '123456'])('keeps its PIN if given "%s"', async (wrong) => {
      const card = make();
      const error = await failureOf(changePin(card, { pin: wrong, newPin }));
      expect(error).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 2 });
      expect(await signsWith(card, pin)).toBe(true);
    });

    test.each([
      [`${puk}0`, '807060'],
      ['12345678', '9807060'],
    ])('does not hide that the reset code %s set another PIN than %s', async (wrong, newPin) => {
      const card = make();
      expect((await failureOf(unblockPin(card, { puk: wrong, newPin }))).code).toBe(
        'VERIFY_FAILED',
      );
      await unblockPin(card, { puk, newPin });
      expect(await signsWith(card, newPin)).toBe(true);
    });

    test.each([changePin, unblockPin])('spends no attempt on right codes (%#)', async (call) => {
      const card = make();
      await call(card, { pin, puk, newPin });
      expect(await readCard(card)).toMatchObject({ pinAttemptsLeft: 3, resetCodeAttemptsLeft: 3 });
      if (version === '3.4')
        expect(await card.exchange(Buffer.from('00200081', 'hex'))).toEqual(
          Uint8Array.of(0x63, 0xc3),
        );
      expect(await signsWith(card, newPin)).toBe(true);
    });
  },
);

describe('a PIN function', () => {
  test('may take its time and use the card, and the attempts are counted again after it', async () => {
    const card = await (await readerWith(createSpecimen('belgian-id'))).connect();
    const signer = await openSigner(card, { key: 'sign' });
    async function pin() {
      for (let i = 0; i < 2; i++) await failureOf(signer.sign({ data, pin: WRONG }));
      await new Promise((resolve) => setTimeout(resolve, 1100));
      return '1234';
    }
    const error = await failureOf(signer.sign({ data, pin, timeout: 1000 }));
    expect(error).toMatchObject({ code: 'CONSENT_REQUIRED', attemptsLeft: 1 });
  });

  test('passes its failure on, and is not waited for after an abort', async () => {
    const card = specimen('piv');
    const signer = await openSigner(card, { key: 'sign' });
    const cancelled = new Error('Cancelled');
    expect(await failureOf(signer.sign({ data, pin: () => Promise.reject(cancelled) }))).toBe(
      cancelled,
    );
    const controller = new AbortController();
    const pin = () => new Promise<string>(() => controller.abort());
    expect((await failureOf(signer.sign({ data, pin, signal: controller.signal }))).code).toBe(
      'ABORTED',
    );
    expect(codesSent(card)).toEqual([]);
  });

  test('for a new PIN is not called if the old one may not be tried', async () => {
    const newPin = vi.fn();
    const card = specimen('piv', { pinAttemptsLeft: 1 });
    const error = await failureOf(changePin(card, { pin: '123456', newPin }));
    expect([error.code, newPin.mock.calls]).toEqual(['CONSENT_REQUIRED', []]);
  });

  test('cannot change what is signed', async () => {
    const signer = await openSigner(specimen('estonian-id'), { key: 'sign' });
    const digest = createHash('SHA-256').update(data).digest();
    const signature = await signer.sign({ digest, pin: () => digest.fill(0) && '12345' });
    expect(verifies(signer, signature)).toBe(true);
  });
});

test('Belgian applet 1.1 is never asked for its attempts, which would spend one', async () => {
  const chip = createSpecimen('belgian-id', {}, { applet: '1.1', pinAttemptsLeft: 1 });
  const signer = await openSigner(channelOf(chip), { key: 'sign' });
  expect((await failureOf(signer.sign({ data, pin: '1234' }))).code).toBe('CONSENT_REQUIRED');
  expect(verifies(signer, await signer.sign({ data, pin: () => '1234', lastAttempt: true }))).toBe(
    true,
  );
});

test('a PIN that someone left verified needs no consent, and is sent all the same', async () => {
  const card = specimen('piv');
  const signer = await openSigner(card, { key: 'authenticate' });
  await card.exchange(Buffer.from(`0020008008${ascii('123456')}FFFF`, 'hex'));
  expect((await failureOf(signer.sign({ data, pin: WRONG }))).code).toBe('WRONG_CODE');
});

test('a Thales card signs only once its first PIN2 is changed', async () => {
  const card = specimen('estonian-id', {}, { chip: 'thales', pin2Changed: false });
  const signer = await openSigner(card, { key: 'sign' });
  const pin = vi.fn();
  expect(await failureOf(signer.sign({ data, pin }))).toMatchObject({ reason: 'pin-not-changed' });
  expect(pin).not.toHaveBeenCalled();
  await changePin(card, { key: 'sign', pin: '12345', newPin: '807060' });
  expect(verifies(signer, await signer.sign({ data, pin: '807060' }))).toBe(true);
});

test.each([
  ['6F00', 'CARD_STATUS'],
  ['6982', 'CARD_STATUS'],
  ['810104 9000', 'UNSUPPORTED'],
  ['810103 820108 8304FFFFFFFF 840100 9000', 'PROTOCOL'],
])('no PIN is guessed at when the derivation settings are %s', async (answer, code) => {
  const chip = createSpecimen('openpgp', {}, { kdf: 'SHA-256' });
  const card = channelOf(chip, (command) => (/^00CA00F9/.test(command) ? answer : undefined));
  const signer = await openSigner(card, { key: 'sign' });
  expect((await failureOf(signer.sign({ data, pin: '123456' }))).code).toBe(code);
  expect(codesSent(card)).toEqual([]);
});

test('a link that fails at the log-out does not hide that the PIN was changed', async () => {
  const card = channelOf(createSpecimen('belgian-id'), (command) => {
    if (command.startsWith('80E6')) throw new Error('Lost');
  });
  await expect(changePin(card, { pin: '1234', newPin: '4321' })).resolves.toBeUndefined();
});

test.each(['belgian-id', 'estonian-id', 'piv', 'openpgp'])(
  'no code of a %s goes over the radio unless a master key was given',
  async (type) => {
    const chip = createSpecimen(type, type === 'openpgp' ? withResetCode : {});
    const channel = channelOf(chip);
    const simulator = new SimulatedReader({ card: { ...chip, exchange: channel.exchange } });
    const reader = await openBluetooth({
      connect: (options) => simulator.connect(options),
      ledger: simulator.ledger,
    });
    onTestFinished(() => reader.close());
    const card = await reader.connect();
    const options = {
      key: 'sign',
      data,
      pin: pinOf(type, 'sign'),
      puk: '12345678',
      newPin: '807060',
      lastAttempt: true,
    };
    const signer = await openSigner(card, options);
    const calls = [signer.sign(options), changePin(card, options)];
    if (type !== 'belgian-id') calls.push(unblockPin(card, options));
    for (const error of await Promise.all(calls.map(failureOf)))
      expect(error).toMatchObject({ code: 'CONSENT_REQUIRED', reason: 'factory-key' });
    expect(codesSent(channel)).toEqual([]);
  },
);

test('a copied card gives no signature', async () => {
  const signer = await openSigner(specimen('belgian-id', {}, { copied: true }), { key: 'sign' });
  expect((await failureOf(signer.sign({ data, pin: '1234' }))).code).toBe('VERIFY_FAILED');
});

test.each([
  ['belgian-id', {}, { keys: ['authenticate'] }, {}, 'NOT_FOUND'],
  ['openpgp', { keys: [] }, {}, {}, 'NOT_FOUND'],
  ['piv', { certificates: [] }, {}, {}, 'NOT_FOUND'],
  ['italian-cns', {}, {}, {}, 'UNSUPPORTED'],
  ['sim', {}, {}, {}, 'UNSUPPORTED'],
  ['piv', {}, {}, { type: 'belgian-id' }, 'UNKNOWN_CARD'],
  ['piv', {}, {}, { key: undefined }, 'INVALID_ARGUMENT'],
  ['piv', {}, {}, { type: 'other' }, 'INVALID_ARGUMENT'],
])('no signer opens on a %s %j %j with %j: %s', async (type, fields, options, more, code) => {
  const error = await failureOf(
    openSigner(specimen(type, fields, options), { key: 'sign', ...more }),
  );
  expect(error.code).toBe(code);
});

test('an Estonian PIN is not guessed at', async () => {
  const card = specimen('estonian-id');
  const error = await failureOf(changePin(card, { pin: '12345', newPin: '54321' }));
  expect([error.code, error.option, card.seen]).toEqual(['INVALID_ARGUMENT', 'key', []]);
});

test('signWithPiv leaves the card logged out', async () => {
  const card = specimen('piv');
  await signWithPiv(card, { slot: '9D', data, pin: '123456' });
  expect((await readCard(card)).pinAttemptsLeft).toBe(3);
});

describe('a Web eID token', () => {
  const challenge = { origin: 'https://example.org:8443', nonce: 'n'.repeat(44) };

  test.each([
    ['estonian-id', '1234', 'ES384', 'sha384'],
    ['piv', '123456', 'RS256', 'sha256'],
  ])('of a %s is what a validator expects', async (type, pin, algorithm, hash) => {
    const signer = await openSigner(specimen(type), { key: 'authenticate' });
    const token = await webEidToken(signer, { ...challenge, pin });
    expect(token).toMatchObject({ algorithm, format: 'web-eid:1.0' });
    const { publicKey: key } = new X509Certificate(
      Buffer.from(token.unverifiedCertificate, 'base64'),
    );
    const signed = Buffer.concat(
      Object.values(challenge).map((text) => createHash(hash).update(text).digest()),
    );
    const signature = Buffer.from(token.signature, 'base64');
    expect(verify(hash, signed, { key, dsaEncoding: 'ieee-p1363' }, signature)).toBe(true);
  });

  test.each([
    ...[
      'http://a.org',
      'https://a.org/',
      'https://A.org',
      'https://a.org:443',
      'https://u@a.org',
    ].map((origin) => ['piv', 'authenticate', { origin }, 'INVALID_ARGUMENT']),
    ['piv', 'authenticate', { nonce: 'n'.repeat(43) }, 'INVALID_ARGUMENT'],
    ['piv', 'authenticate', { nonce: 'n'.repeat(129) }, 'INVALID_ARGUMENT'],
    ['piv', 'sign', {}, 'INVALID_ARGUMENT'],
    ['openpgp', 'authenticate', {}, 'UNSUPPORTED'],
  ])('of %s key %s with %j is %s', async (type, key, wrong, code) => {
    const card = specimen(type);
    const call = webEidToken(await openSigner(card, { key }), {
      ...challenge,
      pin: '123456',
      ...wrong,
    });
    expect([(await failureOf(call)).code, codesSent(card)]).toEqual([code, []]);
  });
});
