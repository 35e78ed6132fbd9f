// A phone's own Bluetooth stack, under the libraries' native modules. It also runs on Hermes.
import { GATT } from '@acr3901/types';

/** A request and its answer. A write without response is quicker, and so can overtake one. */
const REQUEST_TIME = 15;
const PACKET_TIME = 7;
/** How many packets iOS holds. It drops any more in silence. */
const IOS_BUFFER = 6;

/** The hop between JavaScript and native code. */
export const later = (action, time = 0) => setTimeout(action, time);

export const systemName = ({ name, cachedName = name }) => cachedName;

const roleOf = (uuid) =>
  Object.keys(GATT.characteristics).find((role) => GATT.characteristics[role].uuid === uuid);

/**
 * A device has an `endpoint` that gives a `GattLink`, six digits as its `serial`, and may have:
 * - `name`, `service`, `rssi`: what it advertises; `cachedName`: what iOS remembers instead
 * - `without`: services that it lacks
 * - `refusals`: how many connects fail with status 133; `absent`: it neither advertises nor answers
 * - `earlyDrops`: how many connections end with status 62 during discovery
 * - `refusesSubscriptions`; `pairingTime`: how long its owner takes over a pairing prompt
 */
export class Phone {
  /** 'on', 'off', 'unauthorized' (iOS), 'unsupported' or 'unknown' (iOS). */
  state = 'on';
  /** Android's permission, and its switch for location. */
  permitted = true;
  location = true;
  grantsPriority = true;
  /** Android's code for a scan that it refuses. */
  scanError = 0;
  /** How long after an app's disconnect its event comes. */
  downTime = 300;
  scanning = false;
  /** When each scan started, and its options. */
  scans = [];
  /** Every attempt to connect, and those that are pending or up. */
  attempts = [];
  connections = new Map();
  /** How often the library was started. */
  starts = 0;
  lostPackets = 0;
  #advertising;

  constructor(os, devices) {
    this.os = os;
    this.android = os === 'android';
    this.devices = devices;
  }

  idOf({ serial }) {
    if (this.android) return `C0:FF:EE:${serial.match(/../g).join(':')}`;
    return `5EC1AE7A-0000-4000-8000-C0FFEE${serial}`;
  }

  /** Whether the system can make a device of this id: any address, or a UUID that it gave out. */
  knows(id) {
    if (this.android) return /^([0-9A-F]{2}:){5}[0-9A-F]{2}$/.test(id);
    return this.deviceAt(id) !== undefined;
  }

  deviceAt(id) {
    return this.devices.find((device) => this.idOf(device) === id);
  }

  /** Returns false for Android's sixth scan in 30 s, which hears nothing. */
  startScan(options, hear) {
    this.stopScan();
    const time = performance.now();
    const recent = this.scans.filter((scan) => time - scan.time < 30_000);
    if (this.android && recent.length >= 5) return false;
    this.scans.push({ time, options });
    this.scanning = true;
    const advertise = (round) => {
      this.#advertising = later(() => advertise(round + 1), 100);
      if (this.state !== 'on' || (this.android && !this.location)) return;
      for (const device of this.devices) {
        const id = this.idOf(device);
        if (device.absent || this.connections.has(id)) continue;
        if (round > 0 && !this.android && !options.allowDuplicates) continue;
        const { name, cachedName = name, service, rssi = -50 } = device;
        // The name is in the scan response, which only every second report has.
        const localName = round % 2 ? name : undefined;
        hear({ id, name: cachedName, localName, rssi, services: service ? [service] : [] });
      }
    };
    this.#advertising = later(() => advertise(0), 20);
    return true;
  }

  stopScan() {
    clearTimeout(this.#advertising);
    this.scanning = false;
  }

  /** `events` has `up()`, `failed(status)` and `down(status)`. */
  connect(id, events) {
    const connection = new Connection(this, id, events);
    this.attempts.push(connection);
    this.connections.set(id, connection);
    return connection;
  }

  /** The system tells only of the new state. `onSwitchOff` is the library's own reaction. */
  switchOff() {
    this.state = 'off';
    const lost = [...this.connections.values()];
    for (const connection of lost) connection.close();
    this.onSwitchOff?.(lost);
  }
}

/** What is pending when it ends never completes: failing it is the library's job. */
class Connection {
  /** 'connecting', 'up' or 'closed'. */
  state = 'connecting';
  discovered = false;
  priority = 0;
  #phone;
  #link;
  #requests = Promise.resolve();
  #outbox = [];
  #onRoom;

  constructor(phone, id, events) {
    this.#phone = phone;
    this.id = id;
    this.events = events;
    this.device = phone.deviceAt(id);
    later(() => this.#establish(), 20);
  }

  get services() {
    const kept = Object.keys(GATT.services).filter((name) => !this.device.without?.includes(name));
    return kept.map((name) => GATT.services[name]);
  }

  characteristicsOf(service) {
    return Object.values(GATT.characteristics)
      .filter((one) => GATT.services[one.service] === service)
      .map(({ uuid }) => ({ uuid }));
  }

  has(service, uuid) {
    const own = GATT.services[GATT.characteristics[roleOf(uuid)]?.service];
    return this.state === 'up' && this.discovered && own === service && this.services.includes(own);
  }

  discover() {
    return this.#request(() => {
      if (this.device.earlyDrops-- > 0) {
        this.close();
        this.events.down(62);
        return new Promise(() => {});
      }
      this.discovered = true;
    });
  }

  read(uuid) {
    return this.#request(() => this.#link.read(roleOf(uuid)));
  }

  /** Resolves to whether the device agreed. */
  subscribe(uuid, listener) {
    return this.#request(async () => {
      if (this.device.refusesSubscriptions) return false;
      await this.#link.subscribe(roleOf(uuid), (value) => later(() => listener(value)));
      return true;
    });
  }

  requestPriority(priority) {
    if (this.#phone.grantsPriority) this.priority = priority;
    return this.#phone.grantsPriority;
  }

  write(packet) {
    if (packet.length > GATT.packetSize) throw new Error('The packet is longer than the MTU.');
    if (!this.#phone.android && this.#outbox.length >= IOS_BUFFER) this.#phone.lostPackets++;
    else if (this.#outbox.push(packet) === 1) later(() => this.#send(), PACKET_TIME);
  }

  /** Resolves when the system has sent what it was given. */
  room() {
    return new Promise((resolve) => {
      if (this.#outbox.length === 0) resolve();
      else this.#onRoom = resolve;
    });
  }

  /** The app's disconnect. The device is free before the event comes. */
  disconnect() {
    if (this.close()) later(() => this.events.down(0), this.#phone.downTime);
  }

  /** Ends it with no event. Returns false if it had ended. */
  close() {
    if (this.state === 'closed') return false;
    this.state = 'closed';
    this.#link?.close();
    if (this.#phone.connections.get(this.id) === this) this.#phone.connections.delete(this.id);
    return true;
  }

  async #establish() {
    const { device } = this;
    const fail = () => this.close() && this.events.failed(133);
    if (this.state === 'closed' || this.#phone.state !== 'on') return;
    if (!device || device.absent) return this.#phone.android && later(fail, 30_000);
    if (device.refusals-- > 0) return fail();
    const link = await device.endpoint.connect().catch(() => undefined);
    if (!link) return fail();
    if (this.state === 'closed') return link.close();
    this.#link = link;
    this.state = 'up';
    link.closed.then(() => later(() => this.close() && this.events.down(8)));
    this.events.up();
  }

  #request(work) {
    // The first request after discovery waits for the prompt.
    const pairingTime = (this.discovered && this.device.pairingTime) || 0;
    if (pairingTime) this.device.pairingTime = 0;
    return new Promise((resolve) => {
      this.#requests = this.#requests
        .then(() => new Promise((next) => later(next, REQUEST_TIME + pairingTime)))
        .then(async () => this.state === 'up' && resolve(await work()))
        .catch(() => {});
    });
  }

  #send() {
    if (this.state !== 'up') return;
    this.#link.write(this.#outbox.shift()).catch(() => {});
    if (this.#outbox.length > 0) later(() => this.#send(), PACKET_TIME);
    else this.#onRoom?.();
  }
}
