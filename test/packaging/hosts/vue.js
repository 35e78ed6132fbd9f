// Uses all that the SDK hands out through Vue's proxies. Any failure ends the program.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readCard } from '@acr3901/cards';
import { memoryLedger } from '@acr3901/keys';
import { MEMORY_CARD_MODELS, openMemoryCard } from '@acr3901/memory-cards';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { forwardReader, openRelaySocket, relayEndpoint } from '@acr3901/relay';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { isProxy, ref } from '@vue/reactivity';
import { WebSocket, WebSocketServer } from 'ws';

/** What Vue gives back. Nothing within it that has private members may be a proxy. */
function held(value, seen = new Set()) {
  const found = ref(value).value;
  if (typeof found !== 'object' || !found || seen.has(found)) return found;
  seen.add(found);
  for (let type = found.constructor; isProxy(found) && type; type = Object.getPrototypeOf(type)) {
    assert.doesNotMatch(`${type}`, /this\.#\w/, `${type.name} is proxied`);
  }
  if (isProxy(found)) for (const member of Object.values(found)) held(member, seen);
  return found;
}

const simulator = held(new SimulatedReader({ card: held(createSpecimen('thai-id')) }));
const openings = [
  () => openBluetooth(simulator, held({ ledger: memoryLedger() })),
  () => openUsb(held(simulator.usb())),
];
for (const open of openings) {
  const reader = held(await open());
  const card = held(await reader.connect());
  assert.equal(held(await readCard(card)).type, 'thai-id');
  await card.transaction((channel) => held(channel).transmit('00 84 00 00 08'));
  await held(await card.reset()).disconnect();
  await reader.close();
}

const reader = held(await openBluetooth(simulator));
for (const model of MEMORY_CARD_MODELS) {
  simulator.insert(held(createCard(model)));
  const card = held(await openMemoryCard(held(await reader.connect({ memoryCard: true })), model));
  assert.ok(card.size > 0);
  await card.read(0, 1).catch((error) => assert.equal(error.name, 'Acr3901Error'));
}
await reader.close();

const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
await once(server, 'listening');
const socket = openRelaySocket(`ws://127.0.0.1:${server.address().port}`, { WebSocket });
const forwarding = held(forwardReader(socket, simulator));
const [accepted] = await once(server, 'connection');
const link = held(await held(relayEndpoint(accepted)).connect());
assert.ok((await link.read('serial')).length > 0);
await forwarding.close();
server.close();
console.log('done');
