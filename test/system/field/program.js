// A library user's program, which only ever calls close(). Its argument is the route.
import { openBluetooth, openReader, openUsb } from '@acr3901/reader';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';
import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { usbEndpoint } from '@acr3901/transport-node/usb';

const open = {
  ble: () => openBluetooth(bluetoothEndpoint({ stack: '@abandonware/noble', id: 'c0ffee000001' })),
  pcsc: () => openReader(pcscEndpoint()),
  usb: () => openUsb(usbEndpoint()),
}[process.argv[2]];

let reader;
process.once('SIGINT', () => {
  process.exitCode = 130;
  reader.close();
});
try {
  reader = await open();
  await (await reader.connect()).transmit('00 84 00 00 08');
} catch (error) {
  console.error(`Error: ${error.message}`);
  process.exitCode ??= 1;
} finally {
  await reader?.close();
}
