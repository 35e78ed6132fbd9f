// A library user's program. It never calls process.exit. Arguments: which noble, and what to do.
import { openBluetooth } from '@acr3901/reader';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';
import { requireAsTransport } from '@acr3901-internal/testing/noble/fake-socket.js';

const [which, task] = process.argv.slice(2);
const noble = which === 'default' ? undefined : requireAsTransport(which);
let reader;

if (task === 'handle-interrupt') {
  process.once('SIGINT', async () => {
    await reader.close();
    noble?.stop();
    console.log('closed');
  });
}

try {
  reader = await openBluetooth(bluetoothEndpoint({ noble, id: 'c0ffee000001' }));
  console.log('connected');
  if (task === 'close') await reader.close();
} catch (error) {
  console.log(error.code);
}
if (task === 'close') noble?.stop();
