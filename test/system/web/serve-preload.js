// Loaded with --import, in place of the usb package. Each SIGUSR2 takes the card out of a simulated
// USB reader, or puts in the next visitor's.
import { createRequire } from 'node:module';
import { SimulatedReader } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { FakeDevice } from '@acr3901-internal/testing/fake-usb';

const simulator = new SimulatedReader();
const visitors = JSON.parse(process.env.VISITORS);
process.on('SIGUSR2', () =>
  simulator.card ? simulator.remove() : simulator.insert(createSpecimen(...visitors.shift())),
);

const id = createRequire(process.argv[1]).resolve('usb');
const getDevices = async () => [new FakeDevice(simulator.usb())];
createRequire(process.argv[1]).cache[id] = { id, loaded: true, exports: { usb: { getDevices } } };
