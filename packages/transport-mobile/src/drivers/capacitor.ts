import { REQUEST_TIME } from '@acr3901-internal/link/gatt-link';
import {
  type Driver,
  FAST_SCAN,
  HIGH_PRIORITY,
  type Peripheral,
  type PeripheralEvents,
} from '../shared/driver.js';
import { checkLibrary, ignore, unavailable } from '../shared/errors.js';
import { isIosId } from '../shared/ids.js';

/** What is used of the `BleClient` of `@capacitor-community/bluetooth-le` 8. */
export interface BleClientLike {
  /** Asks for the permissions. On iOS a second call drops the app's connections. */
  initialize(options: { androidNeverForLocation?: boolean }): Promise<unknown>;
  /** Whether Bluetooth is on. It rejects until `initialize` has been called. */
  isEnabled(): Promise<boolean>;
  /** Whether location is on, without which some Androids hear nothing. */
  isLocationEnabled(): Promise<boolean>;
  /** Starts the app's one scan. The listener gets each advertisement. */
  requestLEScan(
    options: { allowDuplicates?: boolean; scanMode?: number },
    listener: (result: {
      device: { deviceId: string; name?: string };
      localName?: string;
      rssi?: number;
      uuids?: string[];
    }) => void,
  ): Promise<unknown>;
  /** Ends the scan, whoever started it. */
  stopLEScan(): Promise<unknown>;
  /** Looks devices up by id, which iOS needs before it connects to one that it has not heard. */
  getDevices(ids: string[]): Promise<{ name?: string }[]>;
  /** Connects, and discovers the services. */
  connect(id: string, onDisconnect: () => void, options: { timeout?: number }): Promise<unknown>;
  /** Ends the connection. */
  disconnect(id: string): Promise<unknown>;
  /** The services and characteristics that `connect` found. */
  getServices(id: string): Promise<{ uuid: string; characteristics: { uuid: string }[] }[]>;
  /** Asks Android for a shorter connection interval. */
  requestConnectionPriority(id: string, priority: number): Promise<unknown>;
  /** A characteristic's value. iOS repeats it as a notification, if there is a subscription. */
  read(
    id: string,
    service: string,
    characteristic: string,
    options: { timeout?: number },
  ): Promise<DataView>;
  /** Sends one packet. iOS gives it no flow control. */
  writeWithoutResponse(
    id: string,
    service: string,
    characteristic: string,
    value: DataView,
  ): Promise<unknown>;
  /** Subscribes. It replaces any earlier listener to that characteristic. */
  startNotifications(
    id: string,
    service: string,
    characteristic: string,
    listener: (value: DataView) => void,
    options: { timeout?: number },
  ): Promise<unknown>;
}

const WATCH_TIME = 1000;

const bytesOf = ({ buffer, byteOffset, byteLength }: DataView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export function capacitorDriver(client: BleClientLike): Driver {
  checkLibrary(client, 'requestLEScan', 'the BleClient of @capacitor-community/bluetooth-le');
  let refused = false;
  const stuck = new Set<string>();
  return {
    iosIdCase: 'upper',
    iosFlowControl: false,
    async state() {
      // On iOS a second `initialize` drops the app's connections, so it is called only when
      // `isEnabled` complains. After a refusal there, that would only say "off".
      let enabled = refused ? undefined : await client.isEnabled().catch(ignore);
      if (enabled === undefined) {
        refused = true;
        await client.initialize({ androidNeverForLocation: true });
        refused = false;
        enabled = await client.isEnabled();
      }
      return enabled ? 'on' : 'bluetooth-off';
    },
    isLocationEnabled: () => client.isLocationEnabled(),
    scan(onDevice, fail) {
      client
        .requestLEScan(
          { allowDuplicates: true, scanMode: FAST_SCAN },
          ({ device, localName, rssi, uuids }) =>
            onDevice({ id: device.deviceId, name: device.name, localName, rssi, services: uuids }),
        )
        .catch(fail);
      return () => client.stopLEScan();
    },
    peripheral: (id, events) => peripheral(client, id, events, stuck),
  };
}

/**
 * Android's plugin lets go of a connection only when the system reports its end, which some phones
 * omit when Bluetooth is switched off. It then answers every connect with the dead connection, and
 * has no call that closes it. `stuck` holds the ids in that state.
 */
function peripheral(
  client: BleClientLike,
  id: string,
  { onDisconnect, onError }: PeripheralEvents,
  stuck: Set<string>,
): Peripheral {
  /** For each subscribed characteristic, how many of its coming notifications only repeat a read. */
  const echoes = new Map<string, number>();
  let name: string | undefined;
  let wanted = true;
  let connected = false;
  // The plugin's own 5 s are too few for a pairing prompt, which comes before the first write.
  // After it they are better: a request that a drop cuts off holds the plugin's queue that long.
  let limit: { timeout?: number } = { timeout: REQUEST_TIME };
  let watch: ReturnType<typeof setTimeout> | undefined;

  // Switching Bluetooth off raises no disconnect. `startEnabledNotifications` would tell, but it
  // has room for one listener, which is the app's.
  function watchRadio(): void {
    if (!wanted) return;
    watch = setTimeout(async () => {
      if (await client.isEnabled().catch(() => true)) watchRadio();
      else onError(unavailable('bluetooth-off'));
    }, WATCH_TIME);
  }

  function onEnd(): void {
    connected = false;
    stuck.delete(id);
    onDisconnect();
  }

  function stop(): void {
    wanted = false;
    clearTimeout(watch);
  }

  return {
    async connect(timeout) {
      // iOS connects only to a device that the plugin has looked up or heard.
      name = (await client.getDevices([id]))[0]?.name;
      if (stuck.has(id)) throw unavailable('restart-needed');
      if (!wanted) return;
      await client.connect(id, onEnd, { timeout });
      connected = true;
      watchRadio();
    },
    discover: async () => ({ name, services: await client.getServices(id) }),
    requestHighPriority: () => client.requestConnectionPriority(id, HIGH_PRIORITY),
    async read([service, uuid]) {
      const count = echoes.get(uuid);
      if (count !== undefined && isIosId(id)) echoes.set(uuid, count + 1);
      return bytesOf(await client.read(id, service, uuid, limit));
    },
    write(path, packet) {
      limit = {};
      const value = new DataView(packet.buffer, packet.byteOffset, packet.length);
      return client.writeWithoutResponse(id, ...path, value);
    },
    subscribe([service, uuid], listener) {
      echoes.set(uuid, 0);
      return client.startNotifications(
        id,
        service,
        uuid,
        (value) => {
          const count = echoes.get(uuid);
          if (count) echoes.set(uuid, count - 1);
          else listener(bytesOf(value));
        },
        limit,
      );
    },
    disconnect() {
      stop();
      return client.disconnect(id).catch(() => {
        if (connected && !isIosId(id)) stuck.add(id);
      });
    },
    // The plugin keeps one listener for each event, and replaces it at the next connection.
    removeListeners: stop,
  };
}
