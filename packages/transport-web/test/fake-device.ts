import { GATT } from '@acr3901/types';

const namesIn = (service) =>
  Object.keys(GATT.characteristics).filter(
    (name) => GATT.characteristics[name].service === service,
  );

/** A BluetoothDevice as Chromium's: one operation at a time, objects void after a drop. */
export class FakeDevice extends EventTarget {
  id = 'device-1';
  name = 'ACR3901U-S1-000001';
  log = [];
  written = [];
  /** By operation: a function to run in its place. */
  faults = {};
  #characteristics = new Map();
  busy = false;
  /** Whether a scan has heard it since the browser started. */
  heard = true;
  advertises = true;
  watching = false;

  gatt = {
    connected: false,
    connect: () =>
      this.#operate('connect', () => {
        if (!this.heard)
          throw new DOMException('Bluetooth Device is no longer in range.', 'NetworkError');
        this.gatt.connected = true;
      }),
    disconnect: () => {
      this.log.push('disconnect');
      this.drop();
    },
    getPrimaryServices: () =>
      this.#operate('services', () =>
        Object.entries(GATT.services).map(([service, uuid]) => ({
          uuid,
          getCharacteristics: () =>
            this.#operate('characteristics', () =>
              namesIn(service).map((name) => this.#characteristic(name)),
            ),
        })),
      ),
  };

  async watchAdvertisements({ signal }) {
    this.watching = true;
    signal.addEventListener('abort', () => {
      this.watching = false;
    });
    if (!this.advertises) return;
    setImmediate(() => {
      this.heard = true;
      this.dispatchEvent(new Event('advertisementreceived'));
    });
  }

  drop() {
    this.busy = false;
    if (!this.gatt.connected) return;
    this.gatt.connected = false;
    this.#characteristics = new Map();
    this.dispatchEvent(new Event('gattserverdisconnected'));
  }

  /** Returns the buffer behind the value, which a browser may use again. */
  notify(name, bytes) {
    const characteristic = this.#characteristic(name);
    const backing = Uint8Array.of(0xee, ...bytes, 0xee);
    characteristic.value = new DataView(backing.buffer, 1, bytes.length);
    characteristic.dispatchEvent(new Event('characteristicvaluechanged'));
    return backing;
  }

  async #operate(what, work) {
    if (this.busy) throw new DOMException('GATT operation already in progress.', 'NetworkError');
    this.busy = true;
    this.log.push(what);
    try {
      await new Promise(setImmediate);
      await this.faults[what]?.();
      return work();
    } finally {
      this.busy = false;
    }
  }

  #characteristic(name) {
    const known = this.#characteristics;
    const operate = (what, work) =>
      this.#operate(what, () => {
        if (known !== this.#characteristics) throw new DOMException('Void.', 'InvalidStateError');
        return work();
      });
    if (!known.has(name)) {
      const methods = {
        uuid: GATT.characteristics[name].uuid,
        writeValueWithoutResponse: (bytes) => operate('write', () => this.written.push([...bytes])),
        startNotifications: () => operate(`start ${name}`, () => {}),
        readValue: () =>
          operate(`read ${name}`, () => {
            this.notify(name, [0xfe]);
            return known.get(name).value;
          }),
      };
      known.set(name, Object.assign(new EventTarget(), methods));
    }
    return known.get(name);
  }
}
