// Stands in for the native bindings of both nobles on macOS and Windows. Each method does what the
// one of its name does in lib/mac/src or lib/win/src of @stoprocent/noble 2.8.0.
import { EventEmitter } from 'node:events';
import { Module } from 'node:module';
import os from 'node:os';
import { GATT } from '@acr3901/types';
import { requireAsTransport } from './fake-socket.js';
import { flagsOf } from './flags.js';

/** Apple gives no size for the queue of writes. This one takes four in a connection interval. */
const QUEUE = { size: 4, time: 15 };

/** How long Windows tries to reach a device. */
const UNREACHABLE_TIME = 7000;

const plain = (id) => id.toLowerCase().replace(/[-:]/g, '');
const characteristics = Object.entries(GATT.characteristics).map(([role, { service, uuid }]) => ({
  role,
  service: plain(GATT.services[service]),
  uuid: plain(uuid),
  properties: flagsOf(role).map((flag) => flag.replace(/-(.)/g, (_, next) => next.toUpperCase())),
}));
const roleOf = (uuid) => characteristics.find((one) => one.uuid === uuid).role;

/**
 * What the system has around it: `devices` as a `Controller` takes them, and the adapter's `state`.
 * With `needsPairing` a device refuses subscriptions, and on Windows it is unreachable `refusals`
 * times. `running` holds the bindings that are started.
 */
let world;

class Bindings extends EventEmitter {
  world = world;
  links = new Map();
  /** On Windows, the devices that it holds open. */
  opened = new Set();
  #alive;
  #scanning = false;

  /** Like the thread-safe function that carries every event, it holds the process until `stop`. */
  start() {
    this.world.running.add(this);
    this.#alive = setInterval(() => this.#advertise(), 100);
    // CoreBluetooth reports no state while it asks for permission.
    if (this.world.state !== 'unknown') this.post('stateChange', this.world.state);
  }

  stop() {
    this.world.running.delete(this);
    clearInterval(this.#alive);
    for (const link of this.links.values()) link.close();
  }

  post(...event) {
    this.world.queued++;
    setImmediate(() => {
      this.world.queued--;
      if (this.world.running.has(this)) this.emit(...event);
    });
  }

  startScanning() {
    this.#scanning = true;
    this.post('scanStart');
    this.#advertise();
  }

  stopScanning() {
    this.#scanning = false;
    this.post('scanStop');
  }

  #advertise() {
    for (const device of this.#scanning ? this.world.devices : []) {
      const [id, address] = this.identify(device);
      if (this.links.has(id)) continue;
      const advertisement = { localName: device.name ?? null, serviceUuids: [] };
      this.post('discover', id, address, 'unknown', true, advertisement, device.rssi ?? -50);
    }
  }

  deviceOf(id) {
    return this.world.devices.find((device) => this.identify(device)[0] === id);
  }

  /** Brings the radio link up. It never settles for a device that has gone. */
  async reach(id) {
    const device = this.deviceOf(id);
    const attempt = Symbol();
    this.attempt = attempt;
    const link = await (device.connects === 'never'
      ? new Promise(() => {})
      : device.endpoint.connect());
    if (this.attempt !== attempt) return link.close().then(() => new Promise(() => {}));
    this.links.set(id, link);
    link.closed.then(() => this.links.get(id) === link && this.disconnect(id));
  }

  release(id) {
    this.attempt = undefined;
    this.links.get(id)?.close();
    this.links.delete(id);
  }

  disconnect(id) {
    this.release(id);
    this.post('disconnect', id);
  }

  discoverServices(id) {
    this.post('servicesDiscover', id, Object.values(GATT.services).map(plain), null);
  }

  discoverCharacteristics(id, service) {
    const found = characteristics.filter((one) => one.service === service);
    this.post('characteristicsDiscover', id, service, found, null);
  }

  read(id, service, uuid) {
    this.links
      .get(id)
      ?.read(roleOf(uuid))
      .then(
        (value) => this.onValue([id, service, uuid], value, false),
        () => {},
      );
  }

  write(id, service, uuid, data) {
    if (this.accepts())
      this.links
        .get(id)
        ?.write(new Uint8Array(data))
        .catch(() => {});
    this.post('write', id, service, uuid, null);
  }

  notify(id, service, uuid) {
    if (this.deviceOf(id).needsPairing)
      return this.post('notify', id, service, uuid, ...this.refusal());
    this.links
      .get(id)
      ?.subscribe(roleOf(uuid), (value) => this.onValue([id, service, uuid], value, true))
      .then(
        () => this.post('notify', id, service, uuid, true, null),
        () => {},
      );
  }
}

class Mac extends Bindings {
  #pendingRead = false;
  #notifying = new Set();
  #writeTimes = [];

  identify = ({ address }) => [`${'5ca1ab1e'.repeat(2)}0000${plain(address)}`, ''];
  refusal = () => [false, new Error('Authentication is insufficient.')];

  connect(id) {
    this.#notifying.clear();
    this.reach(id).then(
      () => this.post('connect', id, null),
      () => this.post('connect', id, new Error('connection failed')),
    );
  }

  cancelConnect(id) {
    this.disconnect(id);
  }

  read(...path) {
    this.#pendingRead = true;
    super.read(...path);
  }

  notify(id, service, uuid) {
    this.#notifying.add(uuid);
    super.notify(id, service, uuid);
  }

  /** CoreBluetooth does not say whether a value was read or notified, so the bindings guess. */
  onValue(path, value) {
    const isNotification = !this.#pendingRead && this.#notifying.has(path[2]);
    this.#pendingRead = false;
    this.post('read', ...path, Buffer.from(value), isNotification, null);
  }

  /** The bindings never ask whether there is room for a write. */
  accepts() {
    const now = performance.now();
    this.#writeTimes = this.#writeTimes.filter((time) => now - time < QUEUE.time);
    return (
      this.world.endlessQueue ||
      (this.#writeTimes.length < QUEUE.size && this.#writeTimes.push(now))
    );
  }
}

class Windows extends Bindings {
  identify = ({ address }) => [plain(address), address];
  /** Only whether the operation completed is looked at, not its result. */
  refusal = () => [true, null];
  accepts = () => true;

  /** It only looks the device up, and nothing stops that once it has begun. */
  connect(id) {
    this.world.onConnect?.();
    this.opened.add(id);
    setImmediate(() => this.post('connect', id, null));
  }

  cancelConnect(id) {
    super.release(id);
  }

  release(id) {
    this.opened.delete(id);
    super.release(id);
  }

  /** The first contact by radio. Its callback holds a bare pointer to what `stop` deletes. */
  discoverServices(id) {
    const unreachable = () =>
      this.post(
        'servicesDiscover',
        id,
        [],
        new Error('Device is unreachable while discovering services'),
      );
    if (this.deviceOf(id).refusals-- > 0) return unreachable();
    const timer = setTimeout(() => {
      this.world.crashed ||= !this.world.running.has(this);
      unreachable();
    }, UNREACHABLE_TIME);
    this.reach(id)
      .then(() => super.discoverServices(id), unreachable)
      .then(() => clearTimeout(timer));
  }

  onValue(path, value, isNotification) {
    this.post('read', ...path, Buffer.from(value), isNotification, null);
  }
}

/** @abandonware/noble's bindings start by another name, and cannot cancel. */
const older = (Newer) =>
  class extends Newer {
    init = this.start;
    cancelConnect = undefined;
  };

/**
 * Makes this process take itself for `platform`, 'darwin' or 'win32', with these bindings. Returns
 * the world, and `restore` to undo it.
 */
export function installSystem(platform, scene) {
  world = { state: 'poweredOn', running: new Set(), queued: 0, crashed: false, ...scene };
  const [folder, Native] = platform === 'darwin' ? ['mac', Mac] : ['win', Windows];
  const fakes = { '@stoprocent': Native, '@abandonware': older(Native) };
  for (const [scope, exports] of Object.entries(fakes)) {
    const path = requireAsTransport.resolve(`${scope}/noble/lib/${folder}/bindings`);
    requireAsTransport.cache[path] = Object.assign(new Module(path), { exports, loaded: true });
  }
  const real = { platform: process.platform, release: os.release };
  const become = (value, release) => {
    Object.defineProperty(process, 'platform', { value });
    os.release = release;
  };
  become(platform, () => '10.0.22631');
  return { world, restore: () => become(real.platform, real.release) };
}
