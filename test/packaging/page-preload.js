// Loaded with --import. A page whose button gets one click, and whose chooser gives a simulated reader.
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { GATT } from '@acr3901/types';

const { PAGE_SPECIMEN } = process.env;
const card = PAGE_SPECIMEN ? createSpecimen(PAGE_SPECIMEN) : isoCard();
const link = await new SimulatedReader({ card }).connect();

function characteristicOf([name, { uuid }]) {
  const characteristic = new EventTarget();
  const toView = (bytes) => new DataView(Uint8Array.from(bytes).buffer);
  return Object.assign(characteristic, {
    uuid,
    writeValueWithoutResponse: (bytes) => link.write(bytes),
    readValue: async () => toView(await link.read(name)),
    startNotifications: () =>
      link.subscribe(name, (bytes) => {
        characteristic.value = toView(bytes);
        characteristic.dispatchEvent(new Event('characteristicvaluechanged'));
      }),
  });
}

const gatt = {
  connected: false,
  connect: async () => Object.assign(gatt, { connected: true }),
  disconnect: () => link.close(),
  getPrimaryServices: async () =>
    Object.entries(GATT.services).map(([name, uuid]) => ({
      uuid,
      getCharacteristics: async () =>
        Object.entries(GATT.characteristics)
          .filter(([, { service }]) => service === name)
          .map(characteristicOf),
    })),
};
const device = Object.assign(new EventTarget(), { id: link.id, name: link.name, gatt });

Object.defineProperty(globalThis, 'navigator', {
  value: { bluetooth: { requestDevice: async () => device } },
});
globalThis.document = {
  querySelector: () => ({ addEventListener: (_, listener) => setImmediate(listener) }),
};
const items = new Map();
Object.defineProperty(globalThis, 'localStorage', {
  value: {
    getItem: (name) => items.get(name) ?? null,
    setItem: (name, value) => items.set(name, value),
    removeItem: (name) => items.delete(name),
  },
});
