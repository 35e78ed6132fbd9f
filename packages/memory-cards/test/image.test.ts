import { fromHex } from '@acr3901/codec';
import { expect, test } from 'vitest';
import { bench, cells, consent, failure, forced, memoryChip, patchedChip } from './support.js';

test('a 128 KiB image in which one byte differs is restored with one write', async () => {
  const { card, chip, channel } = await bench('AT24C1024', undefined, forced);
  const image = chip.memory.slice();
  image[0x1abcd] = 0x42;
  const progress = [];
  const { changes } = await card.restore(image, { onProgress: (step) => progress.push(step) });
  expect(channel.starting('FF D')).toEqual(['FF D1 AB CD 01 42']);
  expect(channel.sent).toHaveLength(1024 + 2);
  expect(changes).toEqual([{ address: 0x1abcd, before: fromHex('FF'), after: fromHex('42') }]);
  expect(progress.slice(-2)).toEqual([
    { phase: 'read', done: 0x20000, total: 0x20000 },
    { phase: 'write', done: 1, total: 1 },
  ]);
});

test('a dump of an unlocked card holds no code', async () => {
  const { card } = await bench('SLE4428', memoryChip('SLE4428', { code: 'C0DE' }));
  await card.presentCode('C0DE');
  expect(await card.read(0x3fe, 2)).toEqual(fromHex('C0DE'));
  const { data, blanked } = await card.dump();
  expect(data.slice(0x3fd)).toEqual(fromHex('FF 00 00'));
  expect(blanked).toMatchObject([{ address: 0x3fe, length: 2 }]);
});

test('a restore leaves the header, counter and code alone, and a plan writes nothing', async () => {
  const { card, chip, channel } = await bench('SLE4428');
  const image = new Uint8Array(1024);
  image.set([0x92, 0x23, 0x10]);
  expect((await failure(card.restore(image.subarray(1)))).code).toBe('INVALID_ARGUMENT');
  expect(channel.sent).toEqual([]);
  const plan = await card.planRestore(image);
  expect(channel.starting('FF D')).toEqual([]);
  expect(plan.skipped.map(({ kind }) => kind)).toEqual(['header', 'header', 'counter', 'code']);
  await card.presentCode('FFFF');
  expect(await card.restore(image, consent)).toEqual(plan);
  expect([cells(chip, 0, 1), cells(chip, 0x1f, 2), cells(chip, 0x3fc, 4)]).toEqual([
    '92',
    'FF 00',
    '00 FF FF FF',
  ]);
});

test('a protected byte stops a restore before it writes, unless forced', async () => {
  const { card, chip } = await bench('SLE4418');
  await card.protect(0x41, 'FF', consent);
  const image = chip.memory.slice().fill(0, 0x40, 0x43);
  expect(await failure(card.restore(image))).toMatchObject({
    code: 'INVALID_ARGUMENT',
    address: 0x41,
  });
  expect(cells(chip, 0x40, 3)).toBe('FF FF FF');
  const { blocked } = await card.restore(image, { force: true });
  expect(blocked).toMatchObject([{ address: 0x41, reason: 'protected' }]);
  expect(cells(chip, 0x40, 3)).toBe('00 FF 00');
});

test('a restore tells what needs an erase, and closes a zone last', async () => {
  const { card, chip } = await bench(
    'AT88SC102',
    patchedChip('AT88SC102', { memory: { 96: '00' } }),
  );
  await card.blowFuse('issuer', 'FFFF', consent);
  const image = chip.memory.slice().fill(0, 0x16, 0x20);
  const { blocked } = await card.planRestore(image.slice().fill(1, 96, 97));
  expect(blocked).toMatchObject([{ address: 96, reason: 'needs-erase' }]);
  expect((await failure(card.restore(image))).code).toBe('CONSENT_REQUIRED');
  await card.restore(image, consent);
  expect(chip.memory).toEqual(image);
});

test('a restore that stops counts the bytes of all its runs', async () => {
  const { card, chip, channel } = await bench('AT24C02');
  const image = chip.memory.slice().fill(0, 2, 5).fill(0, 100, 103);
  channel.intercept = (apdu) => (apdu.startsWith('FF D0 00 64') ? '90 00' : undefined);
  expect(await failure(card.restore(image))).toMatchObject({
    code: 'VERIFY_FAILED',
    address: 100,
    written: 3,
  });
});

test.each([
  ['read', /aborted. Nothing was written.$/],
  ['write', /aborted. The write stopped at 0x08 after 8 verified bytes.$/],
])('a restore aborted in its %s phase says how far it got', async (stopIn, message) => {
  const { card } = await bench('AT24C02');
  const controller = new AbortController();
  const onProgress = ({ phase }) => phase === stopIn && controller.abort();
  const restoring = card.restore(new Uint8Array(256), { signal: controller.signal, onProgress });
  expect((await failure(restoring)).message).toMatch(message);
});
