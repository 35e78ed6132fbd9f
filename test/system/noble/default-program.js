// A library user's program on the default stack. It closes, stays or throws, as its argument says.
import { openBluetooth } from '@acr3901/reader';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';

const reader = await openBluetooth(bluetoothEndpoint());
console.log('connected');
if (process.argv[2] === 'close') await reader.close();
if (process.argv[2] === 'throw') throw new Error('The program failed.');
