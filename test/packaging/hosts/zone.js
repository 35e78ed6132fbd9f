// Under zone.js, as in Angular: loses the link three times, and prints how many losses were noticed.
import { webBluetoothEndpoint } from '@acr3901/transport-web';
import { FakeDevice } from './fake-device.js';

// zone.js passes listener options on only if the window takes them.
globalThis.window = new EventTarget();
window.EventTarget = EventTarget;
await import('zone.js');

const device = new FakeDevice();
const endpoint = webBluetoothEndpoint(device);
let noticed = 0;
for (let round = 0; round < 3; round++) {
  const link = await endpoint.connect();
  link.closed.then(() => noticed++);
  device.drop();
  await new Promise(setImmediate);
  if (noticed === round) break;
}
console.log(noticed);
