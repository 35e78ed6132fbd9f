import { openBluetooth, openUsb } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';

export const LINKS = {
  Bluetooth: (simulator) => openBluetooth(simulator),
  USB: (simulator) => openUsb(simulator.usb()),
  'USB at TPDU level': (simulator) => openUsb(simulator.usb('tpdu')),
};

/** Does `work` with a specimen through the whole stack. */
export async function withOurs(card, work, open = LINKS.Bluetooth) {
  const reader = await open(new SimulatedReader({ card }));
  try {
    return await work(await reader.connect());
  } finally {
    await reader.close();
  }
}

/** The blocks of a .DDD file, each named by its file and kind. */
export function blocks(ddd) {
  const bytes = Buffer.from(ddd);
  const found = [];
  for (let at = 0; at < bytes.length; at += 5 + bytes.readUInt16BE(at + 3)) {
    const value = bytes.subarray(at + 5, at + 5 + bytes.readUInt16BE(at + 3));
    found.push({ name: bytes.toString('hex', at, at + 3), value });
  }
  return found;
}
