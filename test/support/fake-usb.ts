import { splitBytes } from '@acr3901/codec';

const PIPES = [
  { endpointNumber: 1, direction: 'in', type: 'interrupt', packetSize: 8 },
  { endpointNumber: 3, direction: 'in', type: 'bulk', packetSize: 64 },
  { endpointNumber: 2, direction: 'out', type: 'bulk', packetSize: 64 },
];
export const INTERRUPT = 1;
export const BULK_IN = 3;
const INTERFACE = 1;

/** A device as usb 3.1.0 shows it, with that package's habits, in front of an `Endpoint<UsbLink>`. */
export class FakeDevice {
  vendorId = 0x072f;
  productId = 0xb000;
  bus = '001';
  ports = [2];
  pipes = PIPES;
  interfaceClass = 0x0b;
  zeroLengthPackets = true;
  opened = false;
  claimed = false;
  /** Error texts by method name. */
  failures: Record<string, string> = {};
  /** Holds `claimInterface` back. */
  claimDelay?: Promise<void>;
  halted = new Set<number>();
  #endpoint;
  #link;
  #packets = { [INTERRUPT]: [], [BULK_IN]: [] };
  /** The pending read of each endpoint. */
  #reads = new Map<number, () => void>();

  constructor(endpoint, overrides = {}) {
    this.#endpoint = endpoint;
    Object.assign(this, overrides);
  }

  get productName() {
    throw new Error('open error: permission denied (errno 13)');
  }

  /** The first interface is a keyboard, whose class descriptor has type 21 too. */
  get configuration() {
    this.#fail('open');
    const ccid = { interfaceClass: this.interfaceClass, endpoints: this.pipes };
    return {
      interfaces: [
        { interfaceNumber: 0, alternate: { interfaceClass: 0x03, endpoints: [] } },
        { interfaceNumber: INTERFACE, alternate: ccid },
      ],
    };
  }

  async open() {
    this.#fail('open');
    this.opened = true;
  }

  async close() {
    this.opened = false;
  }

  async claimInterface(number: number) {
    await this.claimDelay;
    this.#fail('claimInterface');
    if (this.claimed || this.#reads.size > 0 || number !== INTERFACE) {
      throw new Error('claimInterface error: interface is busy');
    }
    this.claimed = true;
    this.#link = await this.#endpoint.connect();
    await this.#link.subscribe('bulk', (transfer) => this.sendTransfer(transfer));
    await this.#link.subscribe('interrupt', (transfer) => this.sendPacket(INTERRUPT, transfer));
  }

  async releaseInterface() {
    this.claimed = false;
    await this.#link.close();
    this.#fail('releaseInterface');
  }

  async clearHalt(_direction, endpointNumber: number) {
    this.halted.delete(endpointNumber);
  }

  async controlTransferIn({ request, value }, length: number) {
    this.#fail('controlTransferIn');
    if (!this.claimed) throw new Error('controlTransferIn error: invalid state');
    if (request !== 0x06 || value !== 0x0200) return { status: 'stall' };
    const all = Uint8Array.of(
      ...[9, 2, 0, 0, 2, 1, 0, 0x80, 50],
      ...[9, 4, 0, 0, 0, 0x03, 0, 0, 0],
      ...[54, 0x21, ...Array(52).fill(0xee)],
      ...[9, 4, INTERFACE, 0, 3, 0x0b, 0, 0, 0],
      ...this.#link.descriptor,
    );
    return { status: 'ok', data: new DataView(all.slice(0, length).buffer) };
  }

  async transferOut(endpointNumber: number, data: Uint8Array) {
    this.#fail('transferOut');
    if (endpointNumber !== 2) throw new Error('transferOut error: endpoint not found');
    await this.#link.write(data);
    return { status: 'ok', bytesWritten: data.length };
  }

  /** Gathers packets until one is short or `length` is reached. A time-out loses them. */
  async transferIn(endpointNumber: number, length: number, timeout = 1000) {
    if (this.#reads.has(endpointNumber)) throw new Error('transferIn error: endpoint is busy');
    const { packetSize } = PIPES.find((pipe) => pipe.endpointNumber === endpointNumber);
    const gathered: number[] = [];
    let expired = false;
    const timer = setTimeout(() => {
      expired = true;
      this.#reads.get(endpointNumber)?.();
    }, timeout);
    try {
      for (;;) {
        this.#fail('transferIn');
        if (this.halted.has(endpointNumber)) throw new Error('transferIn error: Stall');
        const packet = this.#packets[endpointNumber].shift();
        if (!packet && expired) throw new Error('transferIn error: Cancelled');
        if (packet) gathered.push(...packet);
        else await new Promise<void>((resolve) => this.#reads.set(endpointNumber, resolve));
        if (packet && (packet.length < packetSize || gathered.length >= length)) {
          return { status: 'ok', data: new DataView(Uint8Array.from(gathered).buffer) };
        }
      }
    } finally {
      clearTimeout(timer);
      this.#reads.delete(endpointNumber);
    }
  }

  sendPacket(endpointNumber: number, packet: Uint8Array) {
    this.#packets[endpointNumber].push(packet);
    this.#reads.get(endpointNumber)?.();
  }

  sendTransfer(transfer: Uint8Array) {
    for (const packet of splitBytes(transfer, 64)) this.sendPacket(BULK_IN, packet);
    if (transfer.length % 64 === 0 && this.zeroLengthPackets) {
      this.sendPacket(BULK_IN, new Uint8Array());
    }
  }

  unplug() {
    for (const call of ['transferIn', 'transferOut', 'releaseInterface']) {
      this.failures[call] = 'Disconnected';
    }
    for (const wake of this.#reads.values()) wake();
  }

  #fail(call: string) {
    if (this.failures[call]) throw new Error(`${call} error: ${this.failures[call]}`);
  }
}
