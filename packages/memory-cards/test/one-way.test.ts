import { describe, expect, test } from 'vitest';
import { bench, cells, consent, failure, memoryChip, patchedChip } from './support.js';

describe('a prepaid card', () => {
  test('takes no write and no code without consent, and no restore at all', async () => {
    const { card, channel } = await bench('SLE4436');
    for (const call of [
      card.write(12, 'FE'),
      card.writeByte(12, 0xfe),
      card.presentCode('FFFFFF'),
    ]) {
      expect((await failure(call)).code).toBe('CONSENT_REQUIRED');
    }
    expect((await failure(card.restore(new Uint8Array(13), consent))).code).toBe(
      'INVALID_ARGUMENT',
    );
    expect(channel.sent).toEqual([]);
  });

  test('counts down and carries', async () => {
    const { card, chip } = await bench('SLE4436');
    await card.write(12, '00', consent);
    expect((await failure(card.write(11, '7F 01', consent))).code).toBe('INVALID_ARGUMENT');
    expect((await failure(card.writeByte(11, 0xff, { carry: true, ...consent }))).code).toBe(
      'INVALID_ARGUMENT',
    );
    expect(cells(chip, 11, 2)).toBe('FF 00');
    await card.writeByte(11, 0xfe, { carry: true, backup: true, ...consent });
    expect(cells(chip, 11, 2)).toBe('FE FF');
  });

  test('is caught losing a carry', async () => {
    const { card, chip, channel } = await bench('SLE4406');
    channel.intercept = (apdu) => {
      if (!apdu.startsWith('FF D0')) return undefined;
      chip.memory.set([0xfe, 0x00], 11);
      return '90 00';
    };
    const error = await failure(card.writeByte(11, 0xfe, { carry: true, ...consent }));
    expect(error).toMatchObject({ code: 'VERIFY_FAILED', address: 12 });
  });

  test('spends an attempt on the right transport code too', async () => {
    const { card, chip } = await bench('SLE4406', memoryChip('SLE4406', { code: '112233' }));
    expect((await card.presentCode('112233', consent)).attemptsLeft).toBe(7);
    await card.writeHeader(4, '12 34', consent);
    expect(cells(chip, 4, 2)).toBe('12 34');
    chip.memory[9] = 0x80;
    expect(await failure(card.presentCode('112233', consent))).toMatchObject({
      code: 'CONSENT_REQUIRED',
      attemptsLeft: 1,
    });
  });

  test('is sent only what its model has', async () => {
    const old = await bench('SLE4406');
    expect((await failure(old.card.writeByte(12, 0, { backup: true, ...consent }))).code).toBe(
      'INVALID_ARGUMENT',
    );
    const { card } = await bench('SLE4436');
    expect((await failure(card.authenticate('010203040506', { chaining: true }))).code).toBe(
      'INVALID_ARGUMENT',
    );
    expect(await card.authenticate('010203040506')).toHaveLength(2);
  });
});

describe.each([
  ['SLE4404', 0x0e, 0x28, 0x2c, 64],
  ['AT88SC101', 0x16, 0x96, 0x9a, 128],
] as const)('the application zone of an %s', (model, zone, keyAddress, counter, erases) => {
  const open = (memory = {}) =>
    bench(
      model,
      patchedChip(model, { memory: { [zone]: 'FF 0F', [keyAddress]: '11223344', ...memory } }),
    );
  const erase = (card, key, options = {}) =>
    model === 'SLE4404'
      ? card.eraseApplicationArea({ code: 'FFFF', memoryCode: key }, { ...consent, ...options })
      : card.eraseZone({ zone: 1, code: 'FFFF', key, counted: true }, { ...consent, ...options });

  test('refuses to set bits, and to close itself without consent', async () => {
    const { card, chip } = await open();
    await card.presentCode('FFFF');
    expect(await failure(card.write(zone, 'F3 1F'))).toMatchObject({
      code: 'INVALID_ARGUMENT',
      address: zone + 1,
    });
    expect((await failure(card.write(zone, 'FD'))).code).toBe('CONSENT_REQUIRED');
    await card.write(zone, 'F3 03');
    expect(cells(chip, zone, 2)).toBe('F3 03');
  });

  test('is not dumped while it may be hidden', async () => {
    const { card } = await open({ [zone]: 'FD 0F' });
    expect(await failure(card.dump())).toMatchObject({ code: 'CONSENT_REQUIRED', address: zone });
    expect((await failure(card.write(zone + 1, 'FF'))).code).toBe('VERIFY_FAILED');
    await card.presentCode('FFFF');
    const { data } = await card.dump();
    expect([data[zone + 1], data[keyAddress]]).toEqual([0x0f, 0xff]);
  });

  test('is erased by its key, and spends no erase when blank', async () => {
    const { card, chip } = await open();
    expect((await failure(erase(card, '11223344', { consent: false }))).code).toBe(
      'CONSENT_REQUIRED',
    );
    expect(await failure(erase(card, '00000000'))).toMatchObject({
      code: 'WRONG_CODE',
      attemptsLeft: erases - 1,
    });
    expect(await erase(card, '11223344')).toBe('erased');
    expect(await erase(card, '11223344')).toBe('already-blank');
    expect([cells(chip, zone, 2), cells(chip, counter, 1)]).toEqual(['FF FF', 'FC']);
  });

  test('keeps its last erase', async () => {
    const { card } = await open({ [counter]: `${'00'.repeat(erases / 8 - 1)}80` });
    expect((await failure(erase(card, '11223344'))).code).toBe('CONSENT_REQUIRED');
    expect((await failure(erase(card, '00000000', { lastAttempt: true }))).code).toBe(
      'CARD_LOCKED',
    );
  });
});

test('the scratch pad is erased only at an address that a source gives', async () => {
  const { card, chip } = await bench(
    'SLE4404',
    patchedChip('SLE4404', { memory: { 12: '00 00' } }),
  );
  expect((await failure(card.eraseScratchPad(8, consent))).code).toBe('INVALID_ARGUMENT');
  expect((await failure(card.eraseScratchPad(2))).code).toBe('CONSENT_REQUIRED');
  expect((await failure(card.eraseScratchPad(12))).code).toBe('VERIFY_FAILED');
  await card.presentCode('FFFF');
  await card.eraseScratchPad(12);
  expect(cells(chip, 12, 2)).toBe('FF FF');
});

describe('an AT88SC102', () => {
  test('never has its code, keys or block word erased as a word', async () => {
    const { card, channel } = await bench('AT88SC102');
    for (const address of [0x0b, 0x0c, 0x56, 0xb4, 0xb6]) {
      expect((await failure(card.eraseWord(address, consent))).code).toBe('CONSENT_REQUIRED');
    }
    for (const address of [0x02, 0x5c, 0xa0]) {
      expect((await failure(card.eraseWord(address))).code).toBe('CONSENT_REQUIRED');
    }
    const unsaid = card.eraseZone({ zone: 2, code: 'FFFF', key: 'FFFFFFFF' }, consent);
    expect((await failure(unsaid)).code).toBe('INVALID_ARGUMENT');
    expect(channel.sent).toEqual([]);
  });

  test('is personalised, fused and erased', async () => {
    const { card, chip, channel } = await bench('AT88SC102');
    const zone1 = { zone: 1, code: 'FFFF', key: '010203040506' };
    await card.setEraseKey(zone1, consent);
    await card.write(0x17, '00');
    expect((await failure(card.blowFuse('issuer', 'FFFF'))).code).toBe('CONSENT_REQUIRED');
    expect((await failure(card.blowFuse('issuer', '0000', consent))).code).toBe('WRONG_CODE');
    expect(await card.blowFuse('issuer', 'FFFF', consent)).toBe('blown');
    expect(await card.blowFuse('issuer', 'FFFF', consent)).toBe('already-blown');
    expect(channel.starting('FF 05')).toHaveLength(1);
    expect(await card.blowFuse('manufacturer', 'FFFF', consent)).toBe('unconfirmed');

    const frozen = card.setEraseKey({ ...zone1, key: '0A0B0C0D0E0F' }, consent);
    expect((await failure(frozen)).code).toBe('VERIFY_FAILED');
    await card.changeCode('FFFF', '1234');
    expect(await card.eraseZone({ ...zone1, code: '1234' }, consent)).toBe('erased');
    expect(cells(chip, 0x17, 1)).toBe('FF');
  });

  test('does not take a hidden word for an erased one', async () => {
    const hidden = patchedChip('AT88SC102', { memory: { 22: 'FD 01 02 03' } });
    const { card, chip, channel } = await bench('AT88SC102', hidden);
    expect(await failure(card.eraseWord(0x18, consent))).toMatchObject({
      code: 'VERIFY_FAILED',
      address: 0x18,
    });
    expect(channel.starting('FF D2')).toEqual([]);
    await card.presentCode('FFFF');
    await card.eraseWord(0x18, consent);
    expect(cells(chip, 0x18, 2)).toBe('FF FF');
  });

  test('points to all ones when the erase of its code worked and the write was dropped', async () => {
    const { card, channel } = await bench('AT88SC102', memoryChip('AT88SC102', { code: '1234' }));
    channel.intercept = (apdu) => (apdu.startsWith('FF D0') ? '90 00' : undefined);
    expect(await failure(card.changeCode('1234', '5678'))).toMatchObject({
      code: 'VERIFY_FAILED',
      message: expect.stringContaining('all ones'),
    });
    await card.presentCode('FFFF');
  });

  test('warns that a change of code may have stopped at all ones', async () => {
    const { card, channel } = await bench('AT88SC102', memoryChip('AT88SC102', { code: '1234' }));
    channel.intercept = (apdu) => (apdu.startsWith('FF D0') ? '6F 00' : undefined);
    expect((await failure(card.changeCode('1234', '5678'))).message).toContain('all ones');
    await card.presentCode('FFFF');
  });
});
