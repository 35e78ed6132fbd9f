import { openBluetooth } from '@acr3901/reader';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { expectNoKey, KEY, UNPRINTABLE } from '@acr3901-internal/testing/damaged-files';
import { damagedJson, outcome, refusal, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test.each(['iso', 'iso-t0', 'AT24C02', 'AT88SC153', 'SLE4442', 'SLE4436', 'AT88SC102'])(
  'a damaged state with the card %s is refused, or works and saves again',
  async (name) => {
    const sound = new SimulatedReader({ card: createCard(name), masterKey: KEY }).save();
    await fc.assert(
      fc.asyncProperty(damagedJson(sound), async (state) => {
        const simulator = outcome(() => SimulatedReader.restore(state));
        if (simulator instanceof Error) return void expectNoKey(simulator);
        const saved = JSON.parse(JSON.stringify(simulator.save()));
        expect(SimulatedReader.restore(saved).save()).toEqual(saved);
        await openBluetooth(simulator, { masterKey: saved.reader.masterKey })
          .then(async (reader) => {
            await reader
              .connect()
              .then((card) => card.transmit('00 A4 00 00 02 01 02 00'))
              .catch(refusal);
            await reader.close();
          })
          .catch(refusal);
      }),
      runs(150),
    );
  },
);

test('a saved number that is no number is refused by its type', () => {
  const saved = new SimulatedReader().save();
  saved.reader.battery = UNPRINTABLE;
  expect(outcome(() => SimulatedReader.restore(saved)).message).toMatch(/^battery .* not object/);
});
