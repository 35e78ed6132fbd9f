import { toHex } from '@acr3901/codec';
import { describe, expect, test } from 'vitest';
import { bench, cells, consent, failure, patchedChip } from './support.js';

/** The simulator's stand-in for the secret cipher. */
const cipher =
  (seed: number) =>
  ({ cryptogram, random }) => {
    const challenge = random.map((byte, i) => byte ^ cryptogram[i] ^ seed);
    return { challenge, proof: challenge.map((byte) => byte + 1) };
  };

describe.each([
  ['AT88SC153', { registers: 0x0c, passwords: 0x30, zone: 64, lastSet: 1, set0: 0xf7 }],
  ['AT88SC1608', { registers: 0x10, passwords: 0x40, zone: 256, lastSet: 7, set0: 0xe3 }],
] as const)('%s', (model, { registers, passwords, zone, lastSet, set0 }) => {
  const secureCode = { kind: 'write', set: lastSet, value: 'FFFFFF' } as const;
  const write0 = { kind: 'write', set: 0, value: '112233' } as const;
  const read0 = { kind: 'read', set: 0, value: '445566' } as const;
  /** Zone 1 has the given access bits on and belongs to set 0; zone 2 to the secure code. */
  const open = (bits: number, bits2 = 0) =>
    bench(
      model,
      patchedChip(model, {
        configuration: {
          [registers + 1]: toHex([set0 & ~bits, 0xff & ~bits2]),
          [passwords]: 'FF 112233 FF 445566',
        },
        memory: { [zone]: 'F1 F2', [2 * zone]: 'F3' },
      }),
    );

  test('a write password opens its zone', async () => {
    const { card, chip } = await open(0x80);
    expect(await card.readZoneAccess(1)).toMatchObject({
      set: 0,
      needsPassword: { read: false, write: true },
    });
    expect(await failure(card.write(zone - 1, '01 02'))).toMatchObject({
      code: 'VERIFY_FAILED',
      address: zone,
      written: 1,
    });
    await card.presentPassword(write0);
    await card.write(zone - 1, '01 02');
    expect(cells(chip, zone - 1, 2)).toBe('01 02');
  });

  test('what a closed zone shows does not pass for a successful write', async () => {
    const { card, channel } = await open(0xc0);
    const shown = await card.read(zone, 2, { force: true });
    expect(await failure(card.write(zone, shown))).toMatchObject({
      code: 'VERIFY_FAILED',
      written: 0,
    });
    expect(channel.starting('FF D')).toEqual([]);
  });

  test('a dump refuses a closed zone, and presents the passwords it is given', async () => {
    const { card, chip, channel } = await open(0xc0, 0xc0);
    expect(await failure(card.dump())).toMatchObject({ code: 'CONSENT_REQUIRED', address: zone });
    const forced = await card.dump({ force: true, passwords: [read0] });
    expect(forced.unreadable.map(({ name }) => name)).toEqual(['zone 2']);
    const { data } = await card.dump({ passwords: [read0, secureCode] });
    expect(data).toEqual(chip.memory);

    data[zone] = data[2 * zone] = 0x55;
    await card.restore(data, { passwords: [read0, write0, secureCode] });
    expect(chip.memory).toEqual(data);
    channel.sent.length = 0;
    await failure(card.dump({ passwords: [{ ...read0, value: '000000' }] }));
    expect(channel.starting('FF 20')).toHaveLength(1);
  });

  test('a dump does not count on a password that another party may have displaced', async () => {
    const { card, chip } = await open(0xc0);
    await card.presentPassword(read0);
    expect((await card.dump()).data).toEqual(chip.memory);
    await bench(model, chip);
    expect((await failure(card.dump())).code).toBe('CONSENT_REQUIRED');
    chip.memory.fill(0);
    expect((await card.dump({ passwords: [read0] })).data).toEqual(chip.memory);
  });

  test('a restore does not take what a closed zone shows for the bytes that it wrote', async () => {
    const { card, chip, channel } = await open(0xc0, 0xc0);
    const [shown] = await card.read(zone, 1, { force: true });
    const image = chip.memory.slice();
    image[0] = image[zone] = shown;
    await card.presentPassword(write0);
    expect(await failure(card.restore(image, { passwords: [secureCode] }))).toMatchObject({
      code: 'VERIFY_FAILED',
      address: zone,
      written: 1,
    });
    expect(channel.starting('FF D')).toHaveLength(1);
  });

  test('a read-only zone stops a restore before it writes, unless forced', async () => {
    const { card, chip, channel } = await open(0x02);
    const image = chip.memory.slice();
    image[0] = image[zone] = image[2 * zone] = 0x55;
    expect(await failure(card.restore(image))).toMatchObject({
      code: 'INVALID_ARGUMENT',
      address: zone,
    });
    expect(channel.starting('FF D')).toEqual([]);
    const { blocked } = await card.restore(image, { force: true });
    expect(blocked).toMatchObject([{ address: zone, reason: 'protected' }]);
    expect([0, zone, 2 * zone].map((at) => cells(chip, at, 1))).toEqual(['55', 'F1', '55']);
  });

  test('a program-only zone needs consent and never sets a bit', async () => {
    const { card, chip } = await open(0x01);
    expect((await failure(card.write(zone, 'F0'))).code).toBe('CONSENT_REQUIRED');
    expect((await failure(card.write(zone, 'F0 FF', consent))).code).toBe('INVALID_ARGUMENT');
    await card.write(zone, 'F0', consent);
    expect(cells(chip, zone, 2)).toBe('F0 F2');
  });

  test('the attempt that may be the last is not made', async () => {
    const { card, channel } = await open(0);
    const wrong = { ...read0, value: '000000' };
    const safeAttempts = model === 'AT88SC153' ? 1 : 7;
    for (let i = 0; i < safeAttempts; i++)
      expect((await failure(card.presentPassword(wrong))).code).toBe('WRONG_CODE');
    expect((await failure(card.presentPassword(wrong))).code).toBe('CONSENT_REQUIRED');
    expect(channel.starting('FF 20')).toHaveLength(safeAttempts);
    await card.presentPassword(read0, { lastAttempt: true });
    expect((await card.readErrorCounter(read0)).raw).toBe(0xff);
  });

  test('authentication survives a password, and can be repeated after a write', async () => {
    const { card, chip } = await open(0xa0);
    for (const byte of ['01', '02']) {
      await card.authenticate(cipher(0xff));
      await card.presentPassword(write0);
      await card.write(zone, byte);
      expect(cells(chip, zone, 1)).toBe(byte);
    }
  });

  test('authentication fails for a wrong seed, a false card and a broken cipher', async () => {
    const { card, channel } = await open(0x20);
    expect((await failure(card.verifyAuthentication('00'.repeat(8)))).code).toBe(
      'INVALID_ARGUMENT',
    );
    expect((await failure(card.authenticate(() => ({ challenge: '00' })))).code).toBe(
      'INVALID_ARGUMENT',
    );
    expect(channel.starting('FF 8')).toEqual([]);
    const doubting = (input) => ({ ...cipher(0xff)(input), proof: '00'.repeat(8) });
    expect((await failure(card.authenticate(doubting))).code).toBe('AUTH_FAILED');
    expect((await failure(card.authenticate(cipher(0)))).code).toBe('WRONG_CODE');
  });

  test('passwords and the seed change through their own calls only', async () => {
    const { card } = await open(0);
    for (const { kind, address } of card.map.configuration.filter(({ kind }) => kind !== 'data')) {
      const options = kind === 'code' || kind === 'counter' ? consent : {};
      expect((await failure(card.writeConfiguration(address, '00', options))).code).toBe(
        'CONSENT_REQUIRED',
      );
    }
    const next = { ...read0, value: 'ABCDEF' };
    expect((await failure(card.changePassword(secureCode, next))).code).toBe('CONSENT_REQUIRED');
    expect((await failure(card.changePassword(read0, next, consent))).code).toBe(
      'INVALID_ARGUMENT',
    );
    await card.changePassword(secureCode, next, consent);
    await card.presentPassword(next);
    await card.setSecretSeed('FFFFFF', '5A'.repeat(8), consent);
    await card.authenticate(cipher(0x5a));
  });

  test('no password is written to a card that contradicts the map', async () => {
    const { card, channel } = await open(0);
    channel.intercept = (apdu) => (/^FF B. 00 .. 03$/.test(apdu) ? '01 02 03 90 00' : undefined);
    expect((await failure(card.changePassword(secureCode, read0, consent))).code).toBe(
      'UNSUPPORTED',
    );
    expect(channel.starting('FF D')).toEqual([]);
  });

  test('a repeated fuse write does not blow the next fuse', async () => {
    const { card } = await open(0);
    const request = { expected: 0x06, payload: '00' };
    expect((await failure(card.writeFuses(request))).code).toBe('CONSENT_REQUIRED');
    expect((await failure(card.writeFuses(request, consent))).code).toBe('VERIFY_FAILED');
    await card.presentPassword(secureCode);
    expect(await card.writeFuses(request, consent)).toBe(0x04);
    expect((await failure(card.writeFuses(request, consent))).code).toBe('INVALID_ARGUMENT');
    expect(await card.readFuses()).toBe(0x04);
  });
});

test('a write-lock zone is written byte by byte, and restored lock byte last', async () => {
  const { card, chip } = await bench(
    'AT88SC153',
    patchedChip('AT88SC153', { configuration: { 12: 'FB' } }),
  );
  await card.write(1, '01 02 03');
  expect((await failure(card.write(0, '00'))).code).toBe('CONSENT_REQUIRED');
  const image = chip.memory.slice().fill(0, 0, 8);
  await card.restore(image, consent);
  expect(chip.memory).toEqual(image);
  await card.write(12, new Uint8Array(16), consent);
  expect(chip.memory).toEqual(image.fill(0, 12, 28));
});

test('a restore plan knows the bytes that a lock byte has closed', async () => {
  const { card, chip } = await bench(
    'AT88SC153',
    patchedChip('AT88SC153', { configuration: { 12: 'FB' }, memory: { 8: 'FB' } }),
  );
  const { changes, blocked } = await card.planRestore(chip.memory.slice().fill(0, 9, 12));
  expect(changes.map(({ address }) => address)).toEqual([9, 11]);
  expect(blocked).toMatchObject([{ address: 10, reason: 'protected' }]);
});
