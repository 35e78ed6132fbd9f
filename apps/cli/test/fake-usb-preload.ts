// Loaded with --import, in place of the usb package. FAKE_USB names the card, or "no bus".
import { createRequire } from 'node:module';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { FakeDevice } from '@acr3901-internal/testing/fake-usb';

const { FAKE_USB } = process.env;
const require = createRequire(new URL('../../../packages/transport-node/', import.meta.url));
const id = require.resolve('usb');

async function getDevices() {
  if (FAKE_USB === 'no bus') throw new Error('getDevices error: not found');
  return [new FakeDevice(new SimulatedReader({ card: createCard(FAKE_USB) }).usb())];
}
require.cache[id] = { id, loaded: true, exports: { usb: { getDevices } } };
