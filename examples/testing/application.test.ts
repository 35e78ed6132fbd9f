// The simulator brings about what is hard to arrange on a desk.
import assert from 'node:assert/strict';
import { type TestContext, test } from 'node:test';
import { openBluetooth, type Reader } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { cardRandom } from './application.js';

async function setUp(t: TestContext): Promise<{ simulator: SimulatedReader; reader: Reader }> {
  const simulator = new SimulatedReader({ card: isoCard() });
  const reader = await openBluetooth(simulator);
  t.after(() => reader.close());
  await reader.connect();
  return { simulator, reader };
}

test('survives a link that drops in mid-command', async (t) => {
  const { simulator, reader } = await setUp(t);
  simulator.inject({ type: 'drop-link-after' });
  assert.equal((await cardRandom(reader)).length, 8);
});

test('gives up when the card is pulled', async (t) => {
  const { simulator, reader } = await setUp(t);
  simulator.inject({ type: 'remove-card' });
  await assert.rejects(cardRandom(reader), { code: 'CARD_REMOVED' });
});

test('reports a card that lacks the command', async (t) => {
  const reader = await openBluetooth(new SimulatedReader({ card: () => Uint8Array.of(0x6d, 0) }));
  t.after(() => reader.close());
  await assert.rejects(cardRandom(reader), /status 6d00/);
});
