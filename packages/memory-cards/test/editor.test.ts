import { inspectMemoryCard, MemoryEditor } from '@acr3901/memory-cards';
import { expect, test } from 'vitest';
import { bench, cells, consent, failure, patchedChip } from './support.js';

async function editing(model, chip?) {
  const parts = await bench(model, chip);
  const editor = new MemoryEditor();
  await editor.read(parts.card);
  return { ...parts, editor };
}

test.each(['AT24C02', 'SLE4442'])(
  'the edits of an %s are written, and nothing else',
  async (model) => {
    const { editor, chip, channel } = await editing(model);
    if (editor.secret) await editor.present('FFFFFF');
    editor.draft.edit(0x20, [0xca, 0xff, 0xfe]);
    expect((await editor.plan()).changes.map(({ address }) => address)).toEqual([0x20, 0x22]);
    expect(await editor.write()).toBe(2);
    // The first byte is also the trial of an I2C chip's size.
    expect(new Set(channel.starting('FF D0'))).toEqual(
      new Set(['FF D0 00 20 01 CA', 'FF D0 00 22 01 FE']),
    );
    expect([cells(chip, 0x20, 3), editor.draft.edits.size]).toEqual(['CA FF FE', 0]);
  },
);

test('headers, protected bytes, codes and what lies past the end take no edit', async () => {
  const { editor, card } = await editing('SLE4428');
  await editor.present('FFFF');
  await card.protect(0x21, 'FF', consent);
  await editor.read(card);
  expect([editor.draft.edit(0x1f, [1, 2, 3]), editor.draft.edit(0x3fe, [1, 2, 3])]).toEqual([2, 3]);
  expect([...editor.draft.edits]).toEqual([[0x20, 2]]);
  expect(await inspectMemoryCard(card)).toEqual({
    attemptsLeft: 8,
    protected: [{ address: 0x21, length: 1 }],
  });
});

test('a byte that changed behind the editor is not written back', async () => {
  const { editor, card, chip } = await editing('SLE4432');
  editor.draft.edit(0x20, [1]);
  await card.write(0x40, 'AA');
  expect(await failure(editor.write())).toMatchObject({ code: 'MISMATCH', reason: 'card-changed' });
  expect(await editor.write()).toBe(1);
  expect(cells(chip, 0x40, 1)).toBe('AA');
});

test('a refused write leaves the draft live, and a broken one can be finished after a reading', async () => {
  const { editor, chip, channel } = await editing('AT88SC102');
  await editor.present('FFFF');
  editor.draft.edit(0x0e, [0]);
  editor.draft.edit(0x16, [0]);
  expect([(await failure(editor.write())).option, editor.live]).toEqual(['consent', true]);
  channel.intercept = (apdu) => (apdu.startsWith('FF D0 00 16') ? '6F 00' : undefined);
  await failure(editor.write(consent));
  expect((await failure(editor.plan())).code).toBe('CARD_REMOVED');
  const again = await bench('AT88SC102', chip);
  await again.card.presentCode('FFFF');
  expect(await editor.read(again.card)).toBe('kept');
  expect(await editor.write(consent)).toBe(1);
});

test("the editor's state cannot be set from outside", async () => {
  const { editor } = await editing('SLE4442');
  for (const member of ['draft', 'counter', 'password', 'unlocked'])
    expect(Reflect.set(editor, member, undefined), member).toBe(false);
});

test('edits are not offered to another card', async () => {
  const { editor } = await editing('AT24C02');
  editor.draft.edit(0, [1]);
  const other = await bench('AT24C02', patchedChip('AT24C02', { memory: { 9: '00' } }));
  expect([await editor.read(other.card), editor.draft.edits.size]).toEqual(['other-card', 0]);
});

test('a password that the card has refused is not presented again', async () => {
  const { editor, card } = await editing(
    'AT88SC1608',
    patchedChip('AT88SC1608', { configuration: { 16: '3F' } }),
  );
  const secure = { kind: 'write', set: 7, value: 'FFFFFF' };
  await editor.choosePassword(secure);
  await editor.present(secure.value);
  await card.changePassword(secure, { ...secure, value: '112233' }, consent);
  expect((await failure(editor.read(card))).code).toBe('WRONG_CODE');
  await editor.read(card);
  expect([editor.unlocked, editor.counter.attemptsLeft, editor.draft.isHidden(0)]).toEqual([
    false,
    7,
    true,
  ]);
});
