import { attServer, reversed, u16 } from './att-server.js';

const ATT_CHANNEL = 4;
const RESULTS = {
  0x1001: [9, 0, 0, 9, 0, 0, 0, 0], // version
  0x1002: Array(64).fill(0), // supported commands
  0x1009: [1, 2, 3, 4, 5, 6], // address
  0x0c6c: [1, 0], // LE host support
  0x2002: [...u16(27), 4], // buffers: four packets of 27 bytes
  0x2003: Array(8).fill(0), // features
};

const LEGACY_COMMANDS = [0x200b, 0x200c, 0x200d];
/** Where each extended command lists its PHYs, and its size with one. */
const EXTENDED_COMMANDS = new Map([
  [0x2041, { at: 2, size: 8 }],
  [0x2042, {}],
  [0x2043, { at: 9, size: 26 }],
]);
const [UNKNOWN_COMMAND, DISALLOWED, UNSUPPORTED_VALUE] = [0x01, 0x0c, 0x11];

const field = (type, bytes) => [bytes.length + 1, type, ...bytes];

/**
 * A Bluetooth adapter and the devices around it, as seen over HCI. A device has an `address` and
 * an `endpoint` that gives a `GattLink`, and may have:
 * - `name`, `service`, `rssi`: what it advertises; `scanResponse: false` leaves it at one packet
 * - `without`: services that it lacks; `services`: UUIDs by name, in place of the reader's
 * - `connects`: 'never', 'fails' or 'on cancel'
 * - `intercept(pdu, connection)`: true keeps an ATT request from the server
 */
export class Controller {
  /** 'on', 'off', 'forbidden', 'missing' or 'no kernel support'. */
  state = 'on';
  /** Like a Bluetooth 5 adapter under Linux, it disallows legacy commands. It has no Coded PHY. */
  extended = false;
  /** If set, the status with which it refuses to switch scanning on. */
  scanRefusal;
  /** How often the native socket would have connected by a blocking system call. */
  blockingConnects = 0;
  scanning = false;
  /** The device that a connection is pending to. */
  pending;
  /** What the host asked for in each attempt to connect. */
  attempts = [];
  connections = new Map();
  /** Packets for the host. The socket takes one in each turn of the event loop. */
  outbox = [];
  onPacket = () => {};
  #nextHandle = 0x40;
  #extendedEvents = false;

  constructor(devices = []) {
    this.devices = devices;
  }

  receive(packet) {
    if (packet[0] === 0x01) this.#command(packet.readUInt16LE(1), packet.subarray(4));
    else this.#data(packet.readUInt16LE(1) & 0x0fff, packet.subarray(9));
  }

  /** One round of advertising by every device that is not connected. */
  advertise() {
    const connected = [...this.connections.values()].map(({ device }) => device);
    for (const device of this.devices) {
      if (!this.scanning || connected.includes(device)) continue;
      const { address, name, service, rssi = -50, scanResponse = true } = device;
      const report = (type, data) => this.#report(type, reversed(address), rssi & 0xff, data);
      const named = name ? field(0x09, Buffer.from(name)) : [];
      const listed = service ? field(0x07, reversed(service)) : [];
      report(0, [...field(0x01, [6]), ...(scanResponse ? listed : named)]);
      if (scanResponse) report(4, named);
    }
  }

  /** Like an unplugged adapter, it says nothing about the connections that it loses. */
  switchOff() {
    this.state = 'off';
    this.scanning = false;
    this.pending = undefined;
    const lost = [...this.connections.values()];
    this.connections.clear();
    for (const { link } of lost) link.close();
  }

  #send(bytes) {
    this.outbox.push(Buffer.from(bytes));
    this.onPacket();
  }

  #event(code, body) {
    this.#send([0x04, code, body.length, ...body]);
  }

  /** `type` is 0 for an advertisement and 4 for a scan response. */
  #report(type, address, rssi, data) {
    if (!this.extended)
      return this.#event(0x3e, [2, 1, type, 0, ...address, data.length, ...data, rssi]);
    if (!this.#extendedEvents) return;
    const head = [...u16(type ? 0x1b : 0x13), 0, ...address, 1, 0, 0xff, 0x7f, rssi];
    this.#event(0x3e, [0x0d, 1, ...head, ...Array(9).fill(0), data.length, ...data]);
  }

  #refusal(opcode, body) {
    if (LEGACY_COMMANDS.includes(opcode)) return this.extended && DISALLOWED;
    const phys = EXTENDED_COMMANDS.get(opcode);
    if (!phys) return false;
    if (!this.extended) return UNKNOWN_COMMAND;
    return phys.at && (body[phys.at] !== 1 || body.length !== phys.size) && UNSUPPORTED_VALUE;
  }

  #command(opcode, body) {
    const status = (code) => this.#event(0x0f, [code, 1, ...u16(opcode)]);
    const complete = (code) =>
      this.#event(0x0e, [1, ...u16(opcode), code, ...(RESULTS[opcode] ?? [])]);
    const refusal = this.#refusal(opcode, body);
    if (refusal) {
      const byStatus = refusal === UNKNOWN_COMMAND || [0x200d, 0x2043].includes(opcode);
      return byStatus ? status(refusal) : complete(refusal);
    }
    switch (opcode) {
      case 0x2001:
        this.#extendedEvents = Boolean(body[1] & 0x10);
        return complete(0);
      case 0x200c:
      case 0x2042:
        if (body[0] === 1 && this.scanRefusal) return complete(this.scanRefusal);
        this.scanning = body[0] === 1;
        complete(0);
        return this.advertise();
      case 0x200d:
      case 0x2043:
        if (this.scanning || this.pending) return status(0x0c);
        status(0);
        return this.#connect(body);
      case 0x200e:
        if (!this.pending) return complete(0x0c);
        if (this.pending.connects === 'on cancel') return this.#accept().then(() => complete(0x0c));
        complete(0);
        return this.#connected(0x02);
      case 0x0406: {
        const connection = this.connections.get(body.readUInt16LE(0));
        status(connection ? 0 : 0x02);
        return connection?.drop(0x16);
      }
      default:
        return complete(0);
    }
  }

  #connect(body) {
    const [peer, interval, timeout] = this.extended ? [3, 16, 20] : [6, 15, 19];
    const address = Buffer.from(body.subarray(peer, peer + 6))
      .reverse()
      .toString('hex');
    // A controller waits for a device that is not there until it is told to stop.
    const absent = { address: address.match(/../g).join(':'), connects: 'never' };
    this.pending =
      this.devices.find((device) => device.address.replaceAll(':', '') === address) ?? absent;
    this.attempts.push({
      address,
      longestInterval: body.readUInt16LE(interval) * 1.25,
      supervisionTimeout: body.readUInt16LE(timeout) * 10,
    });
    if (this.pending.connects === 'fails') this.#connected(0x3e);
    else if (!this.pending.connects) this.#accept();
  }

  #connected(status, handle = 0) {
    const peer = reversed(this.pending.address);
    this.pending = undefined;
    const [kind, privateAddresses] = this.extended ? [0x0a, Array(12).fill(0)] : [1, []];
    this.#event(0x3e, [
      kind,
      status,
      ...u16(handle),
      0,
      0,
      ...peer,
      ...privateAddresses,
      6,
      0,
      0,
      0,
      42,
      0,
      0,
    ]);
  }

  async #accept() {
    const device = this.pending;
    const handle = this.#nextHandle++;
    const attempt = this.attempts.at(-1);
    const link = await device.endpoint.connect().catch(() => {
      if (this.pending && attempt === this.attempts.at(-1)) this.#connected(0x3e);
    });
    if (!link) return;
    if (!this.pending || attempt !== this.attempts.at(-1)) return link.close();
    const send = (pdu) => {
      if (!this.connections.has(handle)) return;
      const frame = [...u16(pdu.length), ...u16(ATT_CHANNEL), ...pdu];
      this.#send([0x02, ...u16(handle | 0x2000), ...u16(frame.length), ...frame]);
    };
    const drop = (reason = 0x08) => {
      if (!this.connections.delete(handle)) return;
      link.close();
      this.#event(0x05, [0, ...u16(handle), reason]);
    };
    const serve = attServer(link, send, device);
    this.connections.set(handle, { device, link, send, drop, serve });
    link.closed.then(() => drop());
    this.#connected(0, handle);
  }

  #data(handle, pdu) {
    const connection = this.connections.get(handle);
    if (!connection) return;
    this.#event(0x13, [1, ...u16(handle), ...u16(1)]);
    if (connection.device.intercept?.(pdu, connection)) return;
    connection.serve(pdu).catch((error) => {
      if (this.connections.has(handle)) throw error;
    });
  }
}
