import { concatBytes, decodeFrame, encodeFrame, equalBytes, type Frame } from '@acr3901/codec';
import { decrypt, encrypt } from '../aes.js';
import { Chaining } from '../chaining.js';
import type { Device } from '../device.js';
import type { Responder } from '../faults.js';

const BAD_CHECKSUM = 0x01;
const BAD_LENGTH = 0x02;
const INVALID_COMMAND = 0x03;
const UNKNOWN_COMMAND = 0x04;
const CARD_FAILED = 0x05;
const NOT_AUTHENTICATED = 0x06;
const BATTERY_LOW = 0x07;
const WRONG_KEY = 0x08;
const LOCKED = 0x09;

const REPLY_TYPES = new Map([
  [0x61, 0x16],
  [0x62, 0x12],
  [0x63, 0x13],
  [0x65, 0x14],
  [0x67, 0x17],
  [0x6b, 0x15],
  [0x6f, 0x11],
  [0x70, 0x20],
  [0x71, 0x21],
]);

/** The first versions, as major × 100 + minor, that have a command. V0 never does; unlisted majors always do. */
const INTRODUCED = new Map([
  [0x61, [0, 112, 202, 310]],
  [0x67, [0, 120, 210, 302, 601]],
]);

/** A reply's payload, or an error code. */
type Outcome = ArrayLike<number> | number;

/** The reader's side of one Bluetooth link, from frames up. */
export class BluetoothFirmware {
  readonly #device: Device;
  readonly #chaining = new Chaining(256);
  #readerRandom?: Uint8Array;
  #sessionKey?: Uint8Array;

  constructor(device: Device) {
    this.#device = device;
  }

  /** How to serve one encoded frame. `notify` takes the encoded answer. */
  responder(
    bytes: Uint8Array,
    notify: (frame: Uint8Array) => void,
  ): Omit<Responder<Frame>, 'dropLink' | 'removeCard'> {
    const { command, key } = this.#open(bytes);
    const replyType = (typeof command !== 'number' && REPLY_TYPES.get(command.type)) || 0x1f;
    const answer = (outcome: Outcome): Frame =>
      typeof outcome === 'number'
        ? { type: replyType | 0x80, payload: Uint8Array.of(outcome) }
        : { type: replyType, payload: Uint8Array.from(outcome) };
    return {
      asksPresence: typeof command !== 'number' && command.type === 0x65,
      run: async () => answer(typeof command === 'number' ? command : await this.#run(command)),
      refusal: answer,
      extension: (multiplier) => ({
        type: 0x18,
        payload: Uint8Array.of(this.#cardState(), multiplier),
      }),
      send(reply, how) {
        let encoded = encodeFrame(reply);
        if (key && how !== 'plain') {
          const padding = new Uint8Array(-encoded.length & 15).fill(0xff);
          encoded = encodeFrame({
            type: 0x22,
            payload: encrypt(key, concatBytes(encoded, padding)),
          });
        }
        if (how === 'corrupt') encoded[encoded.length - 1] ^= 0x55;
        notify(encoded);
      },
    };
  }

  /** The command inside a frame, or the error code that it earns, and the key for the answer. */
  #open(bytes: Uint8Array): { command: Frame | number; key?: Uint8Array } {
    const key = this.#sessionKey;
    try {
      const outer = decodeFrame(bytes);
      if (outer.type === 0x70 || outer.type === 0x71) return { command: outer };
      if (outer.type !== 0x72 || !key) return { command: NOT_AUTHENTICATED };
      if (outer.payload.length % 16) return { command: BAD_LENGTH };
      return { command: decodeFrame(decrypt(key, outer.payload)), key };
    } catch {
      return { command: BAD_CHECKSUM };
    }
  }

  async #run({ type, payload }: Frame): Promise<Outcome> {
    const device = this.#device;
    if (!REPLY_TYPES.has(type) || !this.#has(type)) return UNKNOWN_COMMAND;
    if ([0x62, 0x63, 0x65, 0x70].includes(type) && payload.length > 0) return BAD_LENGTH;
    switch (type) {
      case 0x70:
        return this.#challenge();
      case 0x71:
        return this.#checkProof(payload);
      case 0x62:
        return device.settings.battery === 0 ? BATTERY_LOW : (device.powerOn() ?? CARD_FAILED);
      case 0x63:
        device.powerOff();
        return [];
      case 0x65:
        return [this.#cardState()];
      case 0x61:
        if (payload.length !== [6, 8][payload[0]]) return BAD_LENGTH;
        return device.powered ? payload : CARD_FAILED;
      case 0x6b:
        return device.escape(payload, 'bluetooth') ?? UNKNOWN_COMMAND;
      case 0x6f: {
        if (payload.length > 261) return BAD_LENGTH;
        const response = await device.exchange(payload);
        return response && response.length <= 258 ? response : CARD_FAILED;
      }
      default:
        return this.#chain(payload);
    }
  }

  async #chain(payload: Uint8Array): Promise<Outcome> {
    if (payload.length < 1 || payload.length > 262) return BAD_LENGTH;
    const part = await this.#chaining.take(
      { mark: payload[0], data: payload.subarray(1) },
      (apdu) => this.#device.exchange(apdu),
    );
    if (typeof part === 'string') return part === 'mute' ? CARD_FAILED : INVALID_COMMAND;
    return concatBytes([part.mark], part.data);
  }

  #challenge(): Outcome {
    if (this.#device.locked) return LOCKED;
    this.#sessionKey = undefined;
    this.#readerRandom = this.#device.random(16);
    return encrypt(this.#device.settings.masterKey, this.#readerRandom);
  }

  #checkProof(proof: Uint8Array): Outcome {
    const { settings } = this.#device;
    const readerRandom = this.#readerRandom;
    this.#readerRandom = undefined;
    if (this.#device.locked) return LOCKED;
    if (!readerRandom) return INVALID_COMMAND;
    if (proof.length !== 32) return BAD_LENGTH;
    const randoms = encrypt(settings.masterKey, proof);
    if (!equalBytes(randoms.subarray(16), readerRandom)) {
      settings.failedAttempts++;
      return WRONG_KEY;
    }
    settings.failedAttempts = 0;
    this.#sessionKey = concatBytes(readerRandom.subarray(0, 8), randoms.subarray(0, 8));
    return encrypt(settings.masterKey, randoms.subarray(0, 16));
  }

  #cardState(): number {
    if (!this.#device.card) return 1;
    return this.#device.powered ? 3 : 2;
  }

  #has(type: number): boolean {
    const [major, minor] = this.#device.settings.firmware.match(/\d+/g)?.map(Number) ?? [];
    const since = INTRODUCED.get(type)?.find((version) => Math.floor(version / 100) === major);
    return since === undefined || (major > 0 && major * 100 + minor >= since);
  }
}
