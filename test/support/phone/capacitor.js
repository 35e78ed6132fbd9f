// The native plugin of @capacitor-community/bluetooth-le, as Device.kt and DeviceManager.swift act.
import { fromHex, toHex } from '@acr3901/codec';
import { later, systemName } from './phone.js';

const CALL_TIME = 5000;

/** What Capacitor's native side puts in the page before any of the app's code runs. */
export function capacitorWindow(phone, emitter) {
  const methods = plugin(phone, (name, event) => later(() => emitter.emit(name, event)));
  const listeners = new Map();
  let lastId = 0;
  const headers = [
    ...Object.keys(methods).map((name) => ({ name, rtype: 'promise' })),
    { name: 'addListener' },
    { name: 'removeListener' },
  ];
  return {
    ...(phone.android ? { androidBridge: {} } : { webkit: { messageHandlers: { bridge: {} } } }),
    Capacitor: {
      PluginHeaders: [{ name: 'BluetoothLe', methods: headers }],
      async nativePromise(_plugin, name, options = {}) {
        await new Promise((resolve) => later(resolve));
        if (name !== 'initialize' && phone.starts === 0)
          throw new Error('Bluetooth LE not initialized.');
        return methods[name](JSON.parse(JSON.stringify(options)));
      },
      nativeCallback(_plugin, name, { eventName, callbackId }, listener) {
        if (name === 'removeListener') return listeners.get(callbackId).remove();
        listeners.set(++lastId, emitter.addListener(eventName, listener));
        return lastId;
      },
    },
  };
}

function plugin(phone, emit) {
  const { android } = phone;
  /** The ids that the iOS plugin has heard or looked up. */
  const known = new Set();
  const notifying = new WeakMap();
  const disconnecting = new Map();
  /** Android's plugin keeps the closed connection of a connect that timed out. */
  const stale = new Set();

  /** Android's plugin takes a connection to be up until the system says that it has ended. */
  const handles = new Map();

  /** A drop does not fail a pending call: it runs into its time-out. */
  function timed(what, work, timeout = CALL_TIME) {
    let timer;
    return new Promise((resolve, reject) => {
      timer = later(() => reject(new Error(`${what} timeout.`)), timeout);
      work.then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  }

  function connected({ deviceId, service, characteristic }) {
    const connection = phone.connections.get(deviceId);
    if (!connection && handles.has(deviceId)) throw new Error('Operation failed.');
    if (connection?.state !== 'up') throw new Error('Not connected to device.');
    if (service && !connection.has(service, characteristic))
      throw new Error('Characteristic not found.');
    return connection;
  }

  function androidOnly(name) {
    if (!android) throw new Error(`${name} is not available on iOS.`);
  }

  return {
    async initialize() {
      if (android && !phone.permitted) throw new Error('Permission denied.');
      if (android && phone.state === 'unsupported') throw new Error('BLE is not supported.');
      phone.starts++;
      if (android) return;
      for (const connection of phone.connections.values()) connection.close();
      while (phone.state === 'unknown') await new Promise((resolve) => later(resolve, 50));
      if (phone.state === 'unauthorized') throw new Error('BLE permission denied');
      if (phone.state === 'unsupported') throw new Error('BLE unsupported');
    },
    isEnabled: () => ({ value: phone.state === 'on' }),
    isLocationEnabled() {
      androidOnly('isLocationEnabled');
      return { value: phone.location };
    },
    requestLEScan(options) {
      // DeviceScanner.kt has no onScanFailed.
      if (phone.scanError) return;
      if (!android && phone.scanning) {
        phone.stopScan();
        throw new Error('Already scanning. Stopping now.');
      }
      phone.startScan(options, ({ id, name, localName, rssi, services }) => {
        known.add(id);
        emit('onScanResult', { device: { deviceId: id, name }, localName, rssi, uuids: services });
      });
    },
    stopLEScan: () => phone.stopScan(),
    getDevices({ deviceIds }) {
      if (android) return { devices: deviceIds.map((deviceId) => ({ deviceId })) };
      const found = deviceIds.filter((id) => phone.knows(id));
      for (const id of found) known.add(id);
      return {
        devices: found.map((deviceId) => ({
          deviceId,
          name: systemName(phone.deviceAt(deviceId)),
        })),
      };
    },
    connect({ deviceId: id, timeout = 10_000 }) {
      if (android && !phone.knows(id)) throw new Error('Invalid deviceId');
      if (!android && !known.has(id))
        throw new Error(
          "Device not found. Call 'requestDevice', 'requestLEScan' or 'getDevices' first.",
        );
      if (phone.connections.get(id)?.state === 'up' || handles.has(id)) return;
      stale.delete(id);
      let connection;
      const connecting = new Promise((resolve, reject) => {
        const down = (status) => {
          if (handles.get(id) === connection) handles.delete(id);
          emit(`disconnected|${id}`, null);
          later(() => {
            reject(new Error(`Connection failed with status ${status}.`));
            disconnecting.get(id)?.();
            disconnecting.delete(id);
          });
        };
        connection = phone.connect(id, {
          up() {
            if (android) handles.set(id, connection);
            connection.discover().then(resolve);
          },
          failed: android ? down : () => reject(new Error('Failed to connect.')),
          down,
        });
      });
      return timed('Connection', connecting, timeout).catch((error) => {
        handles.delete(id);
        if (connection.close() && android) stale.add(id);
        throw error;
      });
    },
    disconnect({ deviceId: id }) {
      const connection = phone.connections.get(id);
      if (!connection && !stale.has(id) && !handles.has(id)) return;
      connection?.disconnect();
      return timed('Disconnection', new Promise((resolve) => disconnecting.set(id, resolve)));
    },
    getServices(call) {
      const connection = handles.get(call.deviceId) ?? connected(call);
      const describe = (uuid) => ({ uuid, characteristics: connection.characteristicsOf(uuid) });
      return { services: connection.services.map(describe) };
    },
    requestConnectionPriority(call) {
      androidOnly('requestConnectionPriority');
      if (!connected(call).requestPriority(call.connectionPriority))
        throw new Error('requestConnectionPriority failed.');
    },
    async read(call) {
      const connection = connected(call);
      const value = await timed('Read', connection.read(call.characteristic), call.timeout);
      if (!android) notifying.get(connection)?.[call.characteristic]?.(value);
      return { value: toHex(value) };
    },
    writeWithoutResponse(call) {
      const connection = connected(call);
      connection.write(fromHex(call.value));
      return android ? timed('Write', connection.room()) : undefined;
    },
    async startNotifications(call) {
      const { deviceId, service, characteristic } = call;
      const connection = connected(call);
      const notify = (value) =>
        emit(`notification|${deviceId}|${service}|${characteristic}`, { value: toHex(value) });
      notifying.set(connection, { ...notifying.get(connection), [characteristic]: notify });
      const agreed = await timed(
        'Setting notification',
        connection.subscribe(characteristic, notify),
        call.timeout,
      );
      if (!agreed) throw new Error('Writing descriptor failed.');
    },
  };
}
