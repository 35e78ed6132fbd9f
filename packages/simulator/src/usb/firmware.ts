import type { CcidMessage } from '@acr3901/codec';
import { parseAtr } from '@acr3901/iso7816';
import { Chaining } from '../chaining.js';
import type { Device } from '../device.js';
import type { Responder } from '../faults.js';
import { CardLine, type LineOptions } from './card-line.js';
import type { UsbLevel } from './descriptors.js';

const NOT_SUPPORTED = 0x00;
const MUTE = 0xfe;
// A rejected field is named by its offset in the message.
const BAD_LENGTH = 1;
const BAD_SLOT = 5;
const BAD_BYTE_7 = 7;
const BAD_LEVEL = 8;

const REPLY_TYPES = new Map([
  [0x61, 0x82],
  [0x62, 0x80],
  [0x6b, 0x83],
  [0x6c, 0x82],
  [0x6d, 0x82],
  [0x6f, 0x80],
]);

/** A reply's byte 9 and data, or a bError. */
type Outcome = { mark: number; data: Uint8Array } | number;

const plain = (data: Uint8Array | undefined, error: number): Outcome =>
  data ? { mark: 0, data } : error;
const defaultParameters = (): { mark: number; data: Uint8Array } => ({
  mark: 0,
  data: Uint8Array.of(0x11, 0, 0, 0x0a, 0),
});

/** The reader's side of USB, from CCID messages up. */
export class UsbFirmware {
  readonly #device: Device;
  readonly #level: UsbLevel;
  readonly #options: LineOptions;
  readonly #chaining = new Chaining(256);
  #line?: CardLine;
  #parameters = defaultParameters();

  constructor(device: Device, level: UsbLevel, options: LineOptions) {
    this.#device = device;
    this.#level = level;
    this.#options = options;
  }

  responder(command: CcidMessage): Pick<Responder<CcidMessage>, 'run' | 'refusal' | 'extension'> {
    const reply = (
      status: number,
      error: number,
      mark = 0,
      data: Uint8Array = new Uint8Array(),
    ): CcidMessage => {
      const { card, powered } = this.#device;
      const cardState = card ? Number(!powered) : 2;
      const type = REPLY_TYPES.get(command.type) ?? 0x81;
      return { ...command, type, specific: [status | cardState, error, mark], data };
    };
    return {
      run: async () => {
        const outcome = await this.#run(command);
        return typeof outcome === 'number'
          ? reply(0x40, outcome)
          : reply(0, 0, outcome.mark, outcome.data);
      },
      refusal: (code) => reply(0x40, code),
      extension: (multiplier) => reply(0x80, multiplier),
    };
  }

  async #run({ type, slot, specific: [b7, b8], data }: CcidMessage): Promise<Outcome> {
    const device = this.#device;
    if (slot !== 0) return BAD_SLOT;
    if (data.length > 261) return BAD_LENGTH;
    switch (type) {
      case 0x62: {
        if (b7 > 3) return BAD_BYTE_7;
        const atr = device.powerOn();
        this.#parameters = defaultParameters();
        this.#line = atr && new CardLine(device, atr, this.#options);
        return plain(atr, MUTE);
      }
      case 0x63:
        device.powerOff();
        return { mark: 1, data: new Uint8Array() };
      case 0x65:
        return { mark: Number(!device.powered), data: new Uint8Array() };
      case 0x6b:
        return plain(device.escape(data, 'usb'), NOT_SUPPORTED);
      case 0x6f:
        return this.#transfer(b8, data);
      case 0x61:
        return this.#setParameters(b7, data);
      case 0x6d:
        this.#parameters = defaultParameters();
        return device.powered ? this.#parameters : MUTE;
      case 0x6c:
        return device.powered ? this.#parameters : MUTE;
      default:
        return NOT_SUPPORTED;
    }
  }

  async #transfer(mark: number, data: Uint8Array): Promise<Outcome> {
    const device = this.#device;
    if (this.#level === 'extended') {
      const part = await this.#chaining.take({ mark, data }, (apdu) => device.exchange(apdu));
      if (typeof part !== 'string') return part;
      return part === 'mute' ? MUTE : BAD_LEVEL;
    }
    if (mark !== 0) return BAD_LEVEL;
    const line = this.#level === 'tpdu' && device.powered ? this.#line : undefined;
    const response = await (line ? line.transfer(data) : device.exchange(data));
    return response && response.length > 261 ? 0xfc : plain(response, MUTE);
  }

  #setParameters(protocol: number, structure: Uint8Array): Outcome {
    const { card, powered } = this.#device;
    if (protocol > 1) return BAD_BYTE_7;
    if (structure.length !== 5 + 2 * protocol) return BAD_LENGTH;
    if (!card || !powered) return MUTE;
    // Where the reader does the PPS, a memory card (3B 04) cannot answer it, but stays usable.
    if (this.#level !== 'tpdu' && card.atr[1] === 0x04) return MUTE;
    if (!parseAtr(card.atr).protocols.includes(protocol)) return BAD_BYTE_7;
    this.#parameters = { mark: protocol, data: structure };
    return this.#parameters;
  }
}
