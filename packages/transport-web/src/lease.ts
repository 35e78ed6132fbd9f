import { Acr3901Error } from '@acr3901/types';

// Just after the page disconnects or cancels, Chromium hands back the connection that is still
// ending. Nothing says when it has ended, and a call caught by the end can wedge the page's Bluetooth.
export const REST_TIME = 1000;

const resting = new WeakMap<BluetoothDevice, Promise<void>>();
const leased = new WeakSet<BluetoothDevice>();

/** One link's hold on a device. A page has one connection to it, where two links would mix packets. */
export class Lease {
  readonly device: BluetoothDevice;
  readonly gatt: BluetoothRemoteGATTServer;
  #state: 'held' | 'connecting' | 'ended' = 'held';

  constructor(device: BluetoothDevice, gatt: BluetoothRemoteGATTServer) {
    if (leased.has(device)) {
      throw new Acr3901Error('UNAVAILABLE', 'This page already has the reader.', {
        remedy: 'Close it first.',
      });
    }
    leased.add(device);
    this.device = device;
    this.gatt = gatt;
  }

  async connect(): Promise<void> {
    await resting.get(this.device);
    if (this.#state === 'ended') return;
    this.#state = 'connecting';
    await this.gatt.connect();
    if (this.#state === 'connecting') this.#state = 'held';
    // Some platforms finish a connection that was cancelled.
    else if (!leased.has(this.device)) this.gatt.disconnect();
  }

  end(): void {
    if (this.gatt.connected || this.#state === 'connecting') {
      resting.set(this.device, new Promise((over) => setTimeout(over, REST_TIME)));
    }
    this.#state = 'ended';
    leased.delete(this.device);
    // This also cancels a connection that is still being made.
    this.gatt.disconnect();
  }
}
