// Run by Jest, which loads the CommonJS builds.
const { readCard } = require('@acr3901/cards');
const { toHex } = require('@acr3901/codec');
const { verifyPin } = require('@acr3901/iso7816');
const { openMemoryCard } = require('@acr3901/memory-cards');
const { openBluetooth } = require('@acr3901/reader');
const { createCard, SimulatedReader } = require('@acr3901/simulator');
const { createSpecimen } = require('@acr3901/simulator/specimens');
const { Acr3901Error } = require('@acr3901/types');

async function withCard(card, work) {
  const reader = await openBluetooth(new SimulatedReader({ card }));
  try {
    await work(await reader.connect());
  } finally {
    await reader.close();
  }
}

test.each(require('./entries.json'))('%s loads', (entry) => {
  expect(Object.keys(require(entry))).not.toEqual([]);
});

test.each(['thai-id', 'german-egk', 'piv'])('reads a %s', (type) =>
  withCard(createSpecimen(type), async (card) => {
    expect(JSON.stringify(await readCard(card))).toMatch(/SPECIMEN/i);
  }),
);

test('reads a memory card', () =>
  withCard(createCard('SLE4442'), async (card) => {
    expect(toHex(await (await openMemoryCard(card, 'SLE4442')).read(0, 4))).toBe('A2131091');
  }));

test('a wrong PIN is our error', () =>
  withCard(createCard('iso'), async (card) => {
    const error = await verifyPin(card, '0000', { reference: 0x80 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Acr3901Error);
    expect(error.code).toBe('WRONG_CODE');
  }));
