import { defaultMasterKey } from '@acr3901/auth';
import { fromHex, toHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { outcome } from '@acr3901-internal/testing/reader/rig';
import { expect, test } from 'vitest';

/** Sends the commands without waiting in between. Gives the last one's outcome, and if it arrived. */
async function overRadio(commands: string[], options = {}) {
  const seen: string[] = [];
  const simulator = new SimulatedReader({
    card: async (command) => seen.push(toHex(command, ' ')) && fromHex('9000'),
  });
  const endpoint = { ledger: simulator.ledger, connect: () => simulator.connect() };
  const reader = await openBluetooth(endpoint, options);
  const card = await reader.connect();
  const results = await Promise.all(commands.map((each) => outcome(card.exchange(fromHex(each)))));
  await reader.close();
  return [results.at(-1).reason, seen.includes(commands.at(-1))];
}

test.each([
  ['a PIN', ['00 20 00 80 04 31 32 33 34']],
  ['a PUK', ['00 2C 00 80 04 31 32 33 34']],
  ["a memory card's code", ['FF A4 00 00 01 06', 'FF 20 00 00 03 01 02 03']],
  ['a new code', ['FF A4 00 00 01 03', 'FF A4 00 00 01 06', 'FF D2 00 01 03 01 02 03']],
])('%s goes over the radio under the factory key only if that was named', async (_, commands) => {
  expect(await overRadio(commands)).toEqual(['factory-key', false]);
  expect(await overRadio(commands, { masterKey: defaultMasterKey() })).toEqual([undefined, true]);
});

test.each([
  ['asking for the attempts left', ['00 20 00 80 00']],
  ["a write to an AT88SC153's last zone", ['FF A4 00 00 01 03', 'FF D2 00 00 01 5A']],
])('%s holds no secret, and goes', async (_, commands) => {
  expect(await overRadio(commands)).toEqual([undefined, true]);
});
