import { GATT } from '@acr3901/types';
import { sleep } from '@acr3901-internal/async/timers';
import { fromByteArray, toByteArray } from 'base64-js';
import {
  type Driver,
  FAST_SCAN,
  HIGH_PRIORITY,
  type Peripheral,
  type PeripheralEvents,
  type RadioState,
  type UnavailableReason,
} from '../shared/driver.js';
import { checkLibrary } from '../shared/errors.js';

/** What is used of a `BleManager` of react-native-ble-plx 3.5.1 or later. */
export interface BlePlxLike {
  /** The radio's state, such as `PoweredOn` or `Unauthorized`. */
  state(): Promise<string>;
  /** Starts the app's one scan. The listener gets each advertisement, or an error. */
  startDeviceScan(
    services: null,
    options: { allowDuplicates?: boolean; scanMode?: number },
    listener: (
      error: unknown,
      device: {
        id: string;
        name: string | null;
        localName: string | null;
        rssi: number | null;
        serviceUUIDs: string[] | null;
      } | null,
    ) => void,
  ): Promise<unknown>;
  /** Ends the scan, whoever started it. */
  stopDeviceScan(): Promise<unknown>;
  /** Connects, without discovering services. */
  connectToDevice(id: string, options: { timeout?: number }): Promise<unknown>;
  /** Ends the connection, or the attempt at one. */
  cancelDeviceConnection(id: string): Promise<unknown>;
  /** Hears the end of one device's connection. */
  onDeviceDisconnected(
    id: string,
    listener: (error: unknown) => void,
  ): {
    /** Stops listening. */
    remove(): void;
  };
  /** Must come before the services can be listed or used. */
  discoverAllServicesAndCharacteristicsForDevice(
    id: string,
  ): Promise<{ name: string | null; localName: string | null }>;
  /** The services that discovery found. */
  servicesForDevice(id: string): Promise<{ uuid: string }[]>;
  /** The characteristics that discovery found in one service. */
  characteristicsForDevice(id: string, service: string): Promise<{ uuid: string }[]>;
  /** Asks Android for a shorter connection interval. */
  requestConnectionPriorityForDevice(id: string, priority: number): Promise<unknown>;
  /** A characteristic's value, in Base64. */
  readCharacteristicForDevice(
    id: string,
    service: string,
    characteristic: string,
  ): Promise<{ value: string | null }>;
  /** Sends one packet. */
  writeCharacteristicWithoutResponseForDevice(
    id: string,
    service: string,
    characteristic: string,
    base64: string,
  ): Promise<unknown>;
  /** Subscribes, with no confirmation. The values are in Base64. */
  monitorCharacteristicForDevice(
    id: string,
    service: string,
    characteristic: string,
    listener: (error: unknown, characteristic: { value: string | null } | null) => void,
  ): {
    /** Stops listening. */
    remove(): void;
  };
}

const STATES: Record<string, RadioState | undefined> = {
  PoweredOn: 'on',
  PoweredOff: 'bluetooth-off',
  Unauthorized: 'no-permission',
  Unsupported: 'no-adapter',
};

/** By `BleErrorCode`. */
const REASONS: Record<number, UnavailableReason | 'unknown-id' | undefined> = {
  5: 'unknown-id',
  100: 'no-adapter',
  101: 'no-permission',
  102: 'bluetooth-off',
  204: 'unknown-id',
  601: 'location-off',
};
/** `ServiceNotFound` and `CharacteristicNotFound`. */
const ABSENT = [302, 404];
/** `OperationCancelled`, `DeviceDisconnected` and `DeviceNotConnected`: the disconnect event follows. */
const LINK_ENDS = [2, 201, 205];

const FIRMWARE = [GATT.services.deviceInformation, GATT.characteristics.firmware.uuid] as const;
/** For a device with no firmware string: four of the longest usual connection intervals. */
const SUBSCRIBE_TIME = 200;

const codeOf = (error: unknown): number => Object(error).errorCode;

export function blePlxDriver(manager: BlePlxLike): Driver {
  checkLibrary(manager, 'startDeviceScan', "an instance of react-native-ble-plx's BleManager");
  return {
    iosIdCase: 'upper',
    iosFlowControl: true,
    state: async () => STATES[await manager.state()] ?? 'starting',
    classify: (cause) => REASONS[codeOf(cause)],
    scan(onDevice, fail) {
      manager
        .startDeviceScan(null, { allowDuplicates: true, scanMode: FAST_SCAN }, (error, device) => {
          if (!device) return fail(error);
          const { id, name, localName, rssi, serviceUUIDs } = device;
          onDevice({ id, name, localName, rssi, services: serviceUUIDs });
        })
        .catch(fail);
      return () => manager.stopDeviceScan();
    },
    peripheral: (id, events) => peripheral(manager, id, events),
  };
}

function peripheral(
  manager: BlePlxLike,
  id: string,
  { onDisconnect, onError }: PeripheralEvents,
): Peripheral {
  const subscriptions = [manager.onDeviceDisconnected(id, () => onDisconnect())];
  return {
    connect: (timeout) => manager.connectToDevice(id, { timeout }),
    async discover() {
      const { name, localName } = await manager.discoverAllServicesAndCharacteristicsForDevice(id);
      const services = (await manager.servicesForDevice(id)).map(async ({ uuid }) => ({
        uuid,
        characteristics: await manager.characteristicsForDevice(id, uuid),
      }));
      return { name: localName || name, services: await Promise.all(services) };
    },
    // As an option of the connect, a refusal would fail the connection.
    requestHighPriority: () => manager.requestConnectionPriorityForDevice(id, HIGH_PRIORITY),
    read: async (path) =>
      toByteArray((await manager.readCharacteristicForDevice(id, ...path)).value ?? ''),
    write: (path, packet) =>
      manager.writeCharacteristicWithoutResponseForDevice(id, ...path, fromByteArray(packet)),
    async subscribe(path, listener) {
      subscriptions.push(
        manager.monitorCharacteristicForDevice(id, ...path, (error, changed) => {
          if (changed) listener(toByteArray(changed.value ?? ''));
          else if (!LINK_ENDS.includes(codeOf(error))) onError(error);
        }),
      );
      // A monitor is never confirmed. Requests are answered in order, so a read stands in.
      await manager.readCharacteristicForDevice(id, ...FIRMWARE).catch((error: unknown) => {
        if (!ABSENT.includes(codeOf(error))) throw error;
        return sleep(SUBSCRIBE_TIME);
      });
    },
    disconnect: () => manager.cancelDeviceConnection(id),
    removeListeners() {
      for (const subscription of subscriptions.splice(0)) subscription.remove();
    },
  };
}
