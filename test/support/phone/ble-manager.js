// The native module of react-native-ble-manager, as Peripheral.java and SwiftBleManager.swift act.
import { later, systemName } from './phone.js';

const EVENTS = [
  'onDiscoverPeripheral',
  'onStopScan',
  'onDisconnectPeripheral',
  'onDidUpdateValueForCharacteristic',
];
const needs = (name) =>
  `Need android.permission.BLUETOOTH_${name} permission for AttributionSource`;

export function bleManagerModule(phone, emitter) {
  const { android } = phone;
  const spell = (id) => (android ? id : id.toLowerCase());
  const emit = (name, event) => later(() => emitter.emit(name, event));
  /** By id as spelt: the connection, and the callbacks that wait on it. */
  const peripherals = new Map();
  let started = false;

  function down(id, status) {
    const { waiting, connecting } = peripherals.get(id);
    const text = android ? 'Device disconnected' : `Peripheral did disconnect: ${id}`;
    for (const done of [...waiting, ...connecting.splice(0)]) done(text);
    waiting.clear();
    emit('onDisconnectPeripheral', android ? { peripheral: id, status } : { peripheral: id });
  }
  phone.onSwitchOff = (lost) => {
    for (const { id } of lost) down(spell(id), 0);
  };

  function request(id, path, done, work) {
    const { connection, waiting } = peripherals.get(id) ?? {};
    if (connection?.state !== 'up') return done('Peripheral not connected');
    if (path && !connection.has(...path)) return done(`Characteristic ${path[1]} not found`);
    waiting.add(done);
    work(connection).then(
      (value) => waiting.delete(done) && done(null, value),
      (error) => waiting.delete(done) && done(error),
    );
  }

  const methods = {
    isStarted: (done) => done(null, started),
    start(_options, done) {
      if (phone.undeclared)
        return done('NSBluetoothAlwaysUsageDescription is not set in the infoPlist');
      if (android && phone.state === 'unsupported') return done('No bluetooth support');
      if (!android) for (const connection of phone.connections.values()) connection.close();
      phone.starts++;
      started = true;
      done();
    },
    checkState: (done) => (android || started) && done(phone.state),
    scan(options, done) {
      if (android && (phone.state !== 'on' || !started)) return;
      if (!phone.permitted) return done(`Failed to start scan: ${needs('SCAN')}`);
      phone.startScan(options, ({ id, name, localName, rssi, services }) =>
        emit('onDiscoverPeripheral', {
          id: spell(id),
          name: name ?? null,
          rssi,
          advertising: { localName, serviceUUIDs: services },
        }),
      );
      done();
      if (phone.scanError) emit('onStopScan', { status: phone.scanError });
    },
    stopScan(done) {
      phone.stopScan();
      emit('onStopScan', { status: 0 });
      done();
    },
    connect(given, _options, done) {
      const own = given.toUpperCase();
      const id = spell(own);
      if (!phone.knows(own))
        return done(android ? 'Invalid peripheral uuid' : `Could not find peripheral ${given}.`);
      if (!phone.permitted) return done(`Connection failed to start: ${needs('CONNECT')}`);
      const peripheral = peripherals.get(id) ?? { waiting: new Set(), connecting: [] };
      peripherals.set(id, peripheral);
      if (peripheral.connection?.state === 'up') return done();
      const answer = (error) => {
        for (const callback of peripheral.connecting.splice(0)) callback(error);
      };
      peripheral.connecting.push(done);
      if (peripheral.connection?.state === 'connecting') return;
      peripheral.connection = phone.connect(own, {
        up: () => answer(),
        failed: (status) =>
          android
            ? down(id, status)
            : answer({ code: 10, message: 'The connection has failed unexpectedly.' }),
        down: (status) => down(id, status),
      });
    },
    disconnect(id, _force, done) {
      const { connection } = peripherals.get(id) ?? {};
      if (!connection) return done('Peripheral not found');
      // iOS may say nothing of a cancelled connect, whose callback then waits for the next one.
      if (!android && connection.state === 'connecting') connection.close();
      else if (!android) connection.disconnect();
      else if (connection.close()) down(id, 0);
      done();
    },
    retrieveServices: (id, _services, done) =>
      request(id, null, done, async (connection) => {
        await connection.discover();
        const services = connection.services.map((uuid) => ({ uuid }));
        const characteristics = connection.services.flatMap((service) =>
          connection
            .characteristicsOf(service)
            .map(({ uuid }) => ({ service, characteristic: uuid })),
        );
        return { id, name: systemName(connection.device), services, characteristics };
      }),
    requestConnectionPriority: (id, priority, done) =>
      android
        ? request(id, null, done, async (connection) => connection.requestPriority(priority))
        : done('Not supported'),
    read: (id, service, uuid, done) =>
      request(id, [service, uuid], done, async (connection) => [...(await connection.read(uuid))]),
    writeWithoutResponse: (id, service, uuid, data, _size, _sleep, done) =>
      request(id, [service, uuid], done, async (connection) => {
        if (!Array.isArray(data)) throw 'Expected an array';
        connection.write(Uint8Array.from(data));
      }),
    startNotification: (id, service, characteristic, done) =>
      request(id, [service, characteristic], done, async (connection) => {
        const agreed = await connection.subscribe(characteristic, (value) =>
          emit('onDidUpdateValueForCharacteristic', {
            peripheral: id,
            service,
            characteristic,
            value: [...value],
          }),
        );
        if (!agreed) throw 'Error writing descriptor status=5';
      }),
  };

  const module = {};
  for (const name of EVENTS) module[name] = (listener) => emitter.addListener(name, listener);
  for (const [name, method] of Object.entries(methods)) {
    module[name] = (...args) => {
      const done = args.pop();
      later(() => method(...args, (...results) => later(() => done(...results))));
    };
  }
  return module;
}
