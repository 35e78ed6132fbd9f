// The native module of react-native-ble-plx, as BleModule.java and BleModule.swift act.
import { later, systemName } from './phone.js';

const STATES = {
  on: 'PoweredOn',
  off: 'PoweredOff',
  unauthorized: 'Unauthorized',
  unsupported: 'Unsupported',
  unknown: 'Unknown',
};
const NO_PERMISSION =
  'java.lang.SecurityException: Need android.permission.BLUETOOTH_CONNECT permission';

const json = (errorCode, details) => JSON.stringify({ errorCode, reason: null, ...details });
const failure = (errorCode, details) => new Error(json(errorCode, details));
const encode = (bytes) => btoa(String.fromCharCode(...bytes));
const decode = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

export function blePlxModule(phone, emitter) {
  const { android } = phone;
  const emit = (name, event) => later(() => emitter.emit(name, event));
  /** By transaction: the device, and how to reject the call. */
  const pending = new Map();
  const cancels = new Map();

  function down(id) {
    for (const [transaction, call] of pending) {
      if (call.id === id && pending.delete(transaction)) call.reject(failure(201));
    }
    emit('DisconnectionEvent', [null, { id }]);
  }
  phone.onSwitchOff = (lost) => {
    for (const { id } of lost) down(id);
  };

  function connected(id) {
    const connection = phone.connections.get(id);
    if (connection?.state === 'up') return connection;
    throw failure(205);
  }

  function request(id, path, transaction, work) {
    const connection = connected(id);
    if (path && !connection.has(...path)) throw failure(302);
    return new Promise((resolve, reject) => {
      pending.set(transaction, { id, reject });
      work(connection)
        .then(resolve, reject)
        .then(() => pending.delete(transaction));
    });
  }

  const methods = {
    createClient: () => phone.starts++,
    state: () => STATES[phone.state],
    startDeviceScan(_services, options) {
      const refuse = (code) => emit('ScanEvent', [json(code), null]);
      if (!phone.permitted) return refuse(101);
      if (android && !phone.location) return refuse(601);
      const started = phone.startScan(
        options,
        ({ id, name = null, localName = null, rssi, services }) =>
          emit('ScanEvent', [null, { id, name, localName, rssi, serviceUUIDs: services }]),
      );
      if (!started || phone.scanError) refuse(600);
    },
    stopDeviceScan: () => phone.stopScan(),
    isDeviceConnected(id) {
      if (!phone.knows(id))
        throw failure(0, {
          reason: `java.lang.IllegalArgumentException: ${id} is not a valid Bluetooth address`,
        });
      return phone.connections.get(id)?.state === 'up';
    },
    connectToDevice: (id, { timeout }) =>
      new Promise((resolve, reject) => {
        if (!phone.knows(id)) throw failure(id.includes(':') ? 5 : 204);
        if (!phone.permitted) throw failure(0, { reason: NO_PERMISSION });
        if (phone.connections.has(id)) throw failure(203);
        const end = (error) => {
          clearTimeout(timer);
          connection.close();
          reject(error);
          down(id);
        };
        const timer = timeout && later(() => end(failure(android ? 3 : 2)), timeout);
        cancels.set(id, () => end(failure(2)));
        const connection = phone.connect(id, {
          up() {
            clearTimeout(timer);
            resolve({ id });
          },
          failed: (status) =>
            end(android ? failure(201, { androidErrorCode: status }) : failure(200)),
          down: () => down(id),
        });
      }),
    cancelDeviceConnection(id) {
      if (phone.connections.get(id)?.state !== 'connecting') connected(id).disconnect();
      else {
        cancels.get(id)();
        if (!android) throw failure(2);
      }
      return { id };
    },
    discoverAllServicesAndCharacteristicsForDevice: (id, transaction) =>
      request(id, null, transaction, async (connection) => {
        await connection.discover();
        return { id, name: systemName(connection.device) };
      }),
    servicesForDevice: (id) => connected(id).services.map((uuid) => ({ uuid })),
    characteristicsForDevice: (id, service) => connected(id).characteristicsOf(service),
    requestConnectionPriorityForDevice(id, priority) {
      if (android && !connected(id).requestPriority(priority)) throw failure(4);
      return { id };
    },
    readCharacteristicForDevice: (id, service, uuid, transaction) =>
      request(id, [service, uuid], transaction, async (connection) => ({
        value: encode(await connection.read(uuid)),
      })),
    writeCharacteristicForDevice: (id, service, uuid, value, withResponse, transaction) =>
      request(id, [service, uuid], transaction, async (connection) => {
        if (withResponse) throw failure(401);
        await connection.room();
        connection.write(decode(value));
        return { value };
      }),
    // It never resolves, and nothing tells when the subscription is in place.
    monitorCharacteristicForDevice: (id, service, uuid, transaction) =>
      request(id, [service, uuid], transaction, async (connection) => {
        const agreed = await connection.subscribe(uuid, (value) => {
          if (pending.has(transaction))
            emit('ReadEvent', [null, { value: encode(value) }, transaction]);
        });
        if (!agreed) throw failure(403);
        await new Promise(() => {});
      }),
    cancelTransaction(transaction) {
      pending.get(transaction)?.reject(failure(2));
      pending.delete(transaction);
    },
  };

  const module = { addListener() {}, removeListeners() {} };
  for (const name of ['ScanEvent', 'ReadEvent', 'DisconnectionEvent']) module[name] = name;
  for (const [name, method] of Object.entries(methods)) {
    module[name] = (...args) =>
      new Promise((resolve) => later(resolve)).then(() => method(...args));
  }
  return module;
}
