import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { NO_BUS } from './no-bus.js';

/** Loads packages as transport-node does. */
export const requireAsTransport = createRequire(
  new URL('../../../packages/transport-node/package.json', import.meta.url),
);

const errno = (code, syscall) => Object.assign(new Error(`${code}, ${syscall}`), { code, syscall });
/** The commands, with their sizes, that the native socket hands to the kernel in raw mode. */
const BLOCKING = new Map([
  [0x200d, 29],
  [0x2043, 46],
]);
let current;

/** Stands in for noble's native HCI socket, over the controller that was installed last. */
class FakeSocket extends EventEmitter {
  static loadDriver = () => FakeSocket;
  #controller = current;
  /** Set while started. Like the real socket's poll, it keeps the process alive. */
  #advertising;
  #filterOpen = true;
  #bound = false;
  #raw = true;

  constructor() {
    super();
    if (current.state === 'no kernel support') throw errno('EAFNOSUPPORT', 'socket');
    current.onPacket = () => {
      if (this.#filterOpen) setImmediate(() => this.#deliver());
      else this.#controller.outbox.pop();
    };
  }

  bindRaw() {
    this.#bind(true);
    return 0;
  }

  bindControl() {
    this.#bind(false);
  }

  /** The native socket takes the mode even if the kernel then refuses. */
  #bind(raw) {
    this.#raw = raw;
    if (this.#controller.state === 'missing') throw errno('ENODEV', 'bind');
    if (this.#bound) throw errno('EALREADY', 'bind');
    this.#bound = true;
  }

  start() {
    this.#advertising ??= setInterval(() => this.#controller.advertise(), 100);
    for (const _ of this.#controller.outbox) setImmediate(() => this.#deliver());
  }

  stop() {
    clearInterval(this.#advertising);
    this.#advertising = undefined;
  }

  setFilter(filter) {
    this.#filterOpen = filter.some(Boolean);
  }

  isDevUp() {
    return ['on', 'forbidden'].includes(this.#controller.state);
  }

  write(packet) {
    const { state } = this.#controller;
    const connects = packet[0] === 1 && BLOCKING.get(packet.readUInt16LE(1)) === packet.length;
    if (connects && this.#raw) this.#controller.blockingConnects++;
    if (state === 'on') this.#controller.receive(packet);
    else this.emit('error', errno(state === 'forbidden' ? 'EPERM' : 'ENETDOWN', 'write'));
  }

  #deliver() {
    // Out of raw mode, the native socket would let the kernel end each new connection.
    if (!this.#raw) throw new Error('The socket was left out of raw mode.');
    const packet = this.#advertising && this.#controller.outbox.shift();
    if (packet) this.emit('data', packet);
  }
}

/** Call it before noble is loaded: from then on no stack can reach a real adapter. */
export function installFakeSocket(controller) {
  current = controller;
  process.env.DBUS_SYSTEM_BUS_ADDRESS = NO_BUS;
  // While its last stat was of a pipe or socket, Node 20 follows no link to a module.
  statSync(process.execPath);
  for (const scope of ['@abandonware', '@stoprocent']) {
    const asNoble = createRequire(requireAsTransport.resolve(`${scope}/noble`));
    const path = asNoble.resolve(`${scope}/bluetooth-hci-socket`);
    asNoble.cache[path] = Object.assign(new Module(path), { exports: FakeSocket, loaded: true });
  }
}
