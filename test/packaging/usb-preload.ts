// Loaded with --import. Puts a simulated reader in place of the current folder's usb package.
import { createRequire } from 'node:module';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { FakeDevice } from '@acr3901-internal/testing/fake-usb';

const require = createRequire(`${process.cwd()}/`);
const id = require.resolve('usb');
const getDevices = async () => [new FakeDevice(new SimulatedReader({ card: isoCard() }).usb())];
require.cache[id] = { id, loaded: true, exports: { usb: { getDevices } } };
