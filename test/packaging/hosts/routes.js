// To be bundled. Takes the route that is named, and prints the card's status word or the error.
import { openBluetooth, openReader, openUsb } from '@acr3901/reader';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';
import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { usbEndpoint } from '@acr3901/transport-node/usb';

const routes = {
  ble: () => openBluetooth(bluetoothEndpoint()),
  pcsc: () => openReader(pcscEndpoint({ name: 'Virtual PCD 00 00' })),
  usb: () => openUsb(usbEndpoint()),
};

async function main() {
  const reader = await routes[process.argv[2]]();
  const { sw } = await (await reader.waitForCard()).transmit('00 84 00 00 08');
  await reader.close();
  return sw.toString(16);
}

main().then(console.log, ({ reason, message }) => console.log(`${reason}: ${message}`));
