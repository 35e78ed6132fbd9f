import {
  type Driver,
  FAST_SCAN,
  HIGH_PRIORITY,
  type Peripheral,
  type PeripheralEvents,
  type RadioState,
} from '../shared/driver.js';
import { checkLibrary } from '../shared/errors.js';

/** What is used of the default export of react-native-ble-manager 12. */
export interface BleManagerLike {
  /** Whether the app has already called `start`. */
  isStarted(): Promise<boolean>;
  /** Called only if the app has not: on iOS a second start drops its connections. */
  start(): Promise<unknown>;
  /** The radio's state, such as `on`, `off` or `unauthorized`. */
  checkState(): Promise<string>;
  /** Starts the app's one scan, whose results go to `onDiscoverPeripheral`. */
  scan(options: { allowDuplicates?: boolean; scanMode?: number }): Promise<unknown>;
  /** Ends the scan, whoever started it. */
  stopScan(): Promise<unknown>;
  /** Connects, without discovering services. */
  connect(id: string): Promise<unknown>;
  /** Ends the connection, or the attempt at one. */
  disconnect(id: string): Promise<unknown>;
  /** Discovers the services and their characteristics. */
  retrieveServices(id: string): Promise<{
    name?: string;
    advertising?: { localName?: string };
    services?: { uuid: string }[];
    characteristics?: { service: string; characteristic: string }[];
  }>;
  /** Asks Android for a shorter connection interval. */
  requestConnectionPriority(id: string, priority: number): Promise<unknown>;
  /** A characteristic's value, as a list of bytes. */
  read(id: string, service: string, characteristic: string): Promise<number[]>;
  /** Sends one packet. iOS gives it no flow control. */
  writeWithoutResponse(
    id: string,
    service: string,
    characteristic: string,
    data: number[],
  ): Promise<unknown>;
  /** Subscribes. The values go to `onDidUpdateValueForCharacteristic`. */
  startNotification(id: string, service: string, characteristic: string): Promise<unknown>;
  /** Hears each advertisement during a scan. */
  onDiscoverPeripheral(
    listener: (device: {
      id: string;
      name?: string;
      rssi?: number;
      advertising?: { localName?: string; serviceUUIDs?: string[] };
    }) => void,
  ): {
    /** Stops listening. */
    remove(): void;
  };
  /** Hears a scan end. A `status` other than 0 or 10 is Android's code for a failure. */
  onStopScan(listener: (event: { status?: number }) => void): {
    /** Stops listening. */
    remove(): void;
  };
  /** Hears the end of any of the app's connections. */
  onDisconnectPeripheral(listener: (event: { peripheral: string }) => void): {
    /** Stops listening. */
    remove(): void;
  };
  /** Hears the notifications of all the app's connections. */
  onDidUpdateValueForCharacteristic(
    listener: (event: { peripheral: string; characteristic: string; value: number[] }) => void,
  ): {
    /** Stops listening. */
    remove(): void;
  };
}

const STATES: Record<string, RadioState | undefined> = {
  on: 'on',
  off: 'bluetooth-off',
  turning_off: 'bluetooth-off',
  unauthorized: 'no-permission',
  unsupported: 'no-adapter',
};

/** A scan that was stopped, or ran its time. Any other status is Android's code for a failure. */
const SCAN_ENDS = [0, 10];

export function bleManagerDriver(manager: BleManagerLike): Driver {
  checkLibrary(
    manager,
    'isStarted',
    'the default export of react-native-ble-manager 12.5 or later',
  );
  return {
    iosIdCase: 'lower',
    iosFlowControl: false,
    async state() {
      // On iOS a second start replaces the central manager, and with it the app's connections.
      if (!(await manager.isStarted())) await manager.start();
      return STATES[await manager.checkState()] ?? 'starting';
    },
    scan(onDevice, fail) {
      const subscriptions = [
        manager.onDiscoverPeripheral(({ id, name, rssi, advertising }) =>
          onDevice({
            id,
            name,
            rssi,
            localName: advertising?.localName,
            services: advertising?.serviceUUIDs,
          }),
        ),
        manager.onStopScan(({ status = 0 }) => {
          if (!SCAN_ENDS.includes(status)) fail(`Android's scan error ${status}`);
        }),
      ];
      manager.scan({ allowDuplicates: true, scanMode: FAST_SCAN }).catch(fail);
      return () => {
        for (const subscription of subscriptions) subscription.remove();
        return manager.stopScan();
      };
    },
    peripheral: (id, events) => peripheral(manager, id, events),
  };
}

function peripheral(
  manager: BleManagerLike,
  id: string,
  { onDisconnect }: PeripheralEvents,
): Peripheral {
  const subscriptions = [
    manager.onDisconnectPeripheral((event) => {
      if (event.peripheral === id) onDisconnect(event);
    }),
  ];
  return {
    connect: () => manager.connect(id),
    async discover() {
      const {
        name,
        advertising,
        services = [],
        characteristics = [],
      } = await manager.retrieveServices(id);
      return {
        name: advertising?.localName || name,
        services: services.map(({ uuid }) => ({
          uuid,
          characteristics: characteristics
            .filter(({ service }) => service.toLowerCase() === uuid.toLowerCase())
            .map(({ characteristic }) => ({ uuid: characteristic })),
        })),
      };
    },
    requestHighPriority: () => manager.requestConnectionPriority(id, HIGH_PRIORITY),
    read: async (path) => Uint8Array.from(await manager.read(id, ...path)),
    write: (path, packet) => manager.writeWithoutResponse(id, ...path, [...packet]),
    subscribe([service, uuid], listener) {
      subscriptions.push(
        manager.onDidUpdateValueForCharacteristic(({ peripheral, characteristic, value }) => {
          if (peripheral !== id || characteristic.toLowerCase() !== uuid) return;
          listener(Uint8Array.from(value));
        }),
      );
      return manager.startNotification(id, service, uuid);
    },
    disconnect: () => manager.disconnect(id),
    removeListeners() {
      for (const subscription of subscriptions.splice(0)) subscription.remove();
    },
  };
}
