import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { GATT, type GattLink } from '@acr3901/types';
import dbus from 'dbus-next';
import { flagsOf } from './noble/flags.js';

const { Message, Variant } = dbus;
const [CLASSIC_ADAPTER, ADAPTER] = ['/org/bluez/hci0', '/org/bluez/hci1'];
export const ADDRESS = '00:00:5E:00:53:01';
const DEVICE = `${ADAPTER}/dev_00_00_5E_00_53_01`;
const BUS = {
  destination: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
};
const OBJECT_MANAGER = 'org.freedesktop.DBus.ObjectManager';
const PROPERTIES = 'org.freedesktop.DBus.Properties';

const text = (value) => new Variant('s', value);
const flag = (value) => new Variant('b', value);
const pathTo = (value) => new Variant('o', value);
const isGatt = (call) => call.interface === 'org.bluez.GattCharacteristic1';
const bytes = (value) => new Variant('ay', Buffer.from(value));

async function startPrivateBus() {
  const folder = mkdtempSync(join(tmpdir(), 'acr3901-bus-'));
  const address = `unix:path=${join(folder, 'socket')}`;
  const config = join(folder, 'bus.conf');
  writeFileSync(
    config,
    `<busconfig><listen>${address}</listen><auth>EXTERNAL</auth><policy context="default">
      <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
    </policy></busconfig>`,
  );
  const daemon = spawn('dbus-daemon', [`--config-file=${config}`, '--nofork', '--print-address'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  await once(daemon.stdout, 'data', { signal: AbortSignal.timeout(30_000) });
  return {
    address,
    stop() {
      daemon.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** The reader's services, characteristics and descriptors as BlueZ objects, parents first. */
function* gattObjects(services = GATT.services) {
  let handle = 0x10;
  const next = (kind) => `${kind}${(handle++).toString(16).padStart(4, '0')}`;
  for (const [serviceName, serviceUuid] of Object.entries(services)) {
    const service = `${DEVICE}/${next('service')}`;
    yield [
      service,
      'GattService1',
      { UUID: text(serviceUuid), Device: pathTo(DEVICE), Primary: flag(true) },
    ];
    for (const [name, { service: owner, uuid }] of Object.entries(GATT.characteristics)) {
      if (owner !== serviceName) continue;
      const path = `${service}/${next('char')}`;
      const flags = flagsOf(name);
      const properties = {
        UUID: text(uuid),
        Service: pathTo(service),
        Flags: new Variant('as', flags),
        Notifying: flag(false),
      };
      yield [path, 'GattCharacteristic1', properties, name];
      if (!flags.includes('notify')) continue;
      yield [
        `${path}/${next('desc')}`,
        'GattDescriptor1',
        { UUID: text('00002902-0000-1000-8000-00805f9b34fb'), Characteristic: pathTo(path) },
      ];
    }
  }
}

/**
 * BlueZ on a bus of its own, with one device whose radio is `endpoint`. Give `address` to a client
 * as its system bus. `endpoint.services` replaces the reader's, and `endpoint.discover()` is awaited
 * before they show. `endpoint.inTransit(method)` is awaited before a call counts as received.
 */
export async function startFakeBluez(endpoint, name) {
  const daemon = await startPrivateBus();
  const bus = dbus.sessionBus({ busAddress: daemon.address });
  const objects = new Map();
  const written = [];
  /** Calls on characteristics. */
  const unanswered = new Set();
  let link: GattLink | undefined;
  let connecting: AbortController | undefined;
  let connections = 0;
  /** The paths that each client of the bus has subscribed to. */
  const subscriptions = new Map<string, string[]>();
  /** The characteristics, by name, that a program which stays on the bus has subscribed to. */
  const oldSubscriptions = new Set<string>();
  const calls: string[] = [];
  let filter = {};
  /** What bluetoothd does now and then. */
  const quirks = {
    /** If the socket connects before the kernel's event is read, `Connected` is set unsignalled. */
    silentConnect: false,
    /** Milliseconds by which `ServicesResolved` precedes the objects. */
    objectsDelay: 0,
    /** So many discoveries fail, which sets `ServicesResolved` too. */
    failedDiscoveries: 0,
  };

  const emit = (...signal) => bus.send(Message.newSignal(...signal));
  const failed = (call, message, type = 'org.bluez.Error.Failed') =>
    Message.newError(call, type, message);
  function answer(call, reply) {
    if (!isGatt(call) || unanswered.delete(call)) bus.send(reply);
  }
  const interfacesOf = ({ kind, properties }) => ({ [`org.bluez.${kind}`]: properties });
  function add(path, kind, properties, characteristic?) {
    objects.set(path, { kind, properties, characteristic });
    emit('/', OBJECT_MANAGER, 'InterfacesAdded', 'oa{sa{sv}}', [
      path,
      interfacesOf({ kind, properties }),
    ]);
  }
  function change(path, changed) {
    const { kind, properties } = objects.get(path);
    Object.assign(properties, changed);
    emit(path, PROPERTIES, 'PropertiesChanged', 'sa{sv}as', [`org.bluez.${kind}`, changed, []]);
  }
  function remove(path) {
    const { kind } = objects.get(path);
    objects.delete(path);
    emit('/', OBJECT_MANAGER, 'InterfacesRemoved', 'oas', [path, [`org.bluez.${kind}`]]);
  }
  /** Without `rssi` the device is only remembered. With it, a packet has arrived. */
  function know(address, deviceName, rssi?) {
    const path = `${ADAPTER}/dev_${address.replaceAll(':', '_')}`;
    const heard = rssi && { RSSI: new Variant('n', rssi) };
    if (objects.has(path)) return change(path, heard);
    add(path, 'Device1', {
      Address: text(address),
      Name: text(deviceName),
      Alias: text(deviceName),
      Adapter: pathTo(ADAPTER),
      ...heard,
      Paired: flag(false),
      Connected: flag(false),
      ServicesResolved: flag(false),
    });
  }
  /**
   * A packet from the reader, as BlueZ after 5.87 reports it. A filter of nothing but an LE-only
   * adapter's transport stops the scan, and only a proximity filter signals a change under 8 dB.
   */
  function advertise(rssi: number, { leOnly = false } = {}) {
    if (leOnly && Object.keys(filter).join() === 'Transport') return;
    const known = objects.get(DEVICE)?.properties.RSSI?.value;
    const isProximity = 'RSSI' in filter || 'Pathloss' in filter;
    if (isProximity || known === undefined || Math.abs(known - rssi) >= 8)
      know(ADDRESS, name, rssi);
  }
  async function resolveServices() {
    const resolved = () => change(DEVICE, { ServicesResolved: flag(true) });
    if (quirks.failedDiscoveries-- > 0) return resolved();
    if (quirks.objectsDelay) await sleep(quirks.objectsDelay, resolved());
    for (const [path, kind, properties, role] of gattObjects(endpoint.services)) {
      if (oldSubscriptions.has(role)) properties.Notifying = flag(true);
      add(path, kind, properties, role);
    }
    if (!quirks.objectsDelay) resolved();
  }
  function disconnected(ended) {
    if (link !== ended) return;
    link = undefined;
    for (const call of unanswered) answer(call, failed(call, 'Not connected'));
    change(DEVICE, { ServicesResolved: flag(false), Connected: flag(false) });
  }
  // BlueZ by default keeps a lost device's services. Here they stay until the next Connect, which
  // follows every call on them. If one goes first, Chromium's page loses Bluetooth for good.
  function forgetServices() {
    for (const [path, { kind }] of [...objects].reverse()) {
      if (kind.startsWith('Gatt')) remove(path);
    }
    subscriptions.clear();
  }

  // Each gives the reply's signature and body, or nothing for an empty reply.
  const methods = {
    GetManagedObjects: () => [
      'a{oa{sa{sv}}}',
      [Object.fromEntries([...objects].map(([path, object]) => [path, interfacesOf(object)]))],
    ],
    GetAll: ({ path }) => ['a{sv}', [objects.get(path).properties]],
    SetDiscoveryFilter({ body }) {
      [filter] = body;
    },
    StartDiscovery({ path } = { path: ADAPTER }) {
      if (path !== ADAPTER) throw new Error('Operation already in progress');
      change(ADAPTER, { Discovering: flag(true) });
      know(ADDRESS, name, objects.has(DEVICE) ? -51 : -50);
    },
    StopDiscovery: () => change(ADAPTER, { Discovering: flag(false) }),
    async Connect() {
      if (link) return;
      forgetServices();
      connecting = new AbortController();
      const opened = await endpoint.connect({ signal: connecting.signal });
      link = opened;
      connections++;
      if (quirks.silentConnect) objects.get(DEVICE).properties.Connected = flag(true);
      else change(DEVICE, { Connected: flag(true) });
      opened.closed.then(() => disconnected(opened));
      // BlueZ answers once the link is up, and discovers afterwards.
      Promise.resolve(endpoint.discover?.()).then(
        () => link === opened && resolveServices(),
        () => {},
      );
    },
    Disconnect: () => (link ? link.close() : connecting?.abort()),
    async StartNotify({ path, sender }) {
      subscriptions.set(sender, [...(subscriptions.get(sender) ?? []), path]);
      const { characteristic } = objects.get(path);
      // A client has one subscription, however often it asks.
      link.subscribed ??= new Set();
      if (link.subscribed.has(sender + path)) return;
      link.subscribed.add(sender + path);
      await link.subscribe(characteristic, (value) => {
        if (!objects.has(path)) return;
        // One signal for each subscriber, which all of them receive.
        change(path, { Value: bytes(value) });
        if (oldSubscriptions.has(characteristic)) change(path, { Value: bytes(value) });
      });
      change(path, { Notifying: flag(true) });
    },
    async ReadValue({ path }) {
      const value = bytes(await link.read(objects.get(path).characteristic));
      // BlueZ announces what was read as a change. Chromium skips one change for each read.
      change(path, { Value: value });
      return ['ay', [value.value]];
    },
    WriteValue({ body: [value, options] }) {
      written.push({ packet: Uint8Array.from(value), type: options.type?.value });
      return link.write(Uint8Array.from(value));
    },
  };

  // BlueZ ends the subscriptions of a client that leaves the bus, but not its connections.
  bus.on('message', ({ member, body }) => {
    if (member !== 'NameOwnerChanged' || body[2] !== '') return;
    for (const path of subscriptions.get(body[0]) ?? []) change(path, { Notifying: flag(false) });
  });
  bus.addMethodHandler((call) => {
    calls.push(call.member);
    Promise.resolve(endpoint.inTransit?.(call.member))
      .then(() => {
        if (isGatt(call)) unanswered.add(call);
        return methods[call.member]?.(call);
      })
      .then(
        (reply) => Message.newMethodReturn(call, ...(reply ?? [])),
        (error) => failed(call, error.message, error.type),
      )
      .then((reply) => answer(call, reply));
    return true;
  });
  await bus.call(
    new Message({
      ...BUS,
      member: 'AddMatch',
      signature: 's',
      body: ["member='NameOwnerChanged'"],
    }),
  );
  await bus.requestName('org.bluez', 0);
  add('/org/bluez', 'AgentManager1', {});
  add(ADAPTER, 'Adapter1', {
    Address: text('00:00:5E:00:53:00'),
    Name: text('fake'),
    Alias: text('fake'),
    Powered: flag(true),
    Roles: new Variant('as', ['central', 'peripheral']),
    Discovering: flag(false),
  });

  return {
    address: daemon.address,
    written,
    /** The name of every method that was called. */
    calls,
    /** A test may replace one. An error's `type` is its D-Bus name. */
    methods,
    know,
    advertise,
    quirks,
    /** Another program's subscription, which outlives connections. */
    oldSubscriptions,
    /** Sets a flag of a characteristic, which is named as in `GATT`. */
    setFlag(role: string, property: string, on: boolean) {
      const [path] = [...objects].find(([, { characteristic }]) => characteristic === role);
      change(path, { [property]: flag(on) });
    },
    /** Adds an adapter that is on, has no LE, and comes first. */
    addClassicAdapter: () =>
      add(CLASSIC_ADAPTER, 'Adapter1', { Powered: flag(true), Roles: new Variant('as', []) }),
    setPowered: (on) => change(ADAPTER, { Powered: flag(on) }),
    unplug: () => remove(ADAPTER),
    /** bluetoothd ends, and the bus goes on. */
    quit: () => bus.releaseName('org.bluez'),
    connections: () => connections,
    connected: () => link !== undefined,
    stop() {
      link = undefined;
      bus.removeAllListeners('message').on('error', () => {});
      bus.send = () => {};
      bus.disconnect();
      daemon.stop();
    },
  };
}
