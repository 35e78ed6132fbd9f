import { BLUETOOTH_COMMANDS } from '@acr3901/ccid';
import { concatBytes, decodeFrame, encodeFrame, type Frame, FrameAssembler } from '@acr3901/codec';
import type { GattLink } from '@acr3901/types';
import { cbc } from '@noble/ciphers/aes.js';

const ENVELOPE = 0x22;

/** What is kept of a frame from the reader. */
export interface CapturedFrame {
  type: number;
  /** The payload's length. */
  length: number;
  encrypted: boolean;
  /** Whether it came after the handshake. */
  inSession: boolean;
  /** Other padding is not kept: it may be what an earlier frame left in the reader's buffer. */
  padding?: 'FF' | '00' | 'other bytes';
}

const aes = (way: 'encrypt' | 'decrypt', key: Uint8Array, data: Uint8Array): Uint8Array =>
  cbc(key, new Uint8Array(16), { disablePadding: true })[way](data);

function paddingOf(bytes: Uint8Array): CapturedFrame['padding'] {
  if (bytes.length === 0) return undefined;
  if (bytes.every((byte) => byte === 0xff)) return 'FF';
  return bytes.every((byte) => byte === 0) ? '00' : 'other bytes';
}

/** Watches Bluetooth links. It opens the envelopes itself, since a trace does not show the padding. */
export class Sniffer {
  readonly frames: CapturedFrame[] = [];
  readonly packetSizes: number[] = [];
  readonly statuses: Uint8Array[] = [];
  readonly #masterKey: Uint8Array;

  constructor(masterKey: Uint8Array) {
    this.#masterKey = masterKey;
  }

  watch(link: GattLink): GattLink {
    const [commands, replies] = [new FrameAssembler(), new FrameAssembler()];
    let randoms: Uint8Array | undefined;
    let sessionKey: Uint8Array | undefined;
    const onReply = (outer: Frame): void => {
      const opened =
        sessionKey && outer.type === ENVELOPE
          ? aes('decrypt', sessionKey, outer.payload)
          : undefined;
      const frame = opened ? decodeFrame(opened) : outer;
      this.frames.push({
        type: frame.type,
        length: frame.payload.length,
        encrypted: opened !== undefined,
        inSession: sessionKey !== undefined,
        padding: opened && paddingOf(opened.subarray(encodeFrame(frame).length)),
      });
      if (randoms && frame.type === BLUETOOTH_COMMANDS.proof.reply)
        sessionKey = concatBytes(randoms.subarray(16, 24), randoms.subarray(0, 8));
    };
    const onResponse = (packet: Uint8Array): void => {
      this.packetSizes.push(packet.length);
      try {
        for (const bytes of replies.push(packet)) onReply(decodeFrame(bytes));
      } catch {
        // The session meets the same broken frame, and fails the probe with it.
      }
    };
    return {
      id: link.id,
      name: link.name,
      closed: link.closed,
      read: (from) => link.read(from),
      close: () => link.close(),
      write: (packet) => {
        for (const { type, payload } of commands.push(packet).map(decodeFrame)) {
          if (type === BLUETOOTH_COMMANDS.proof.type)
            randoms = aes('encrypt', this.#masterKey, payload);
        }
        return link.write(packet);
      },
      subscribe: (to, listener) =>
        link.subscribe(to, (value) => {
          if (to === 'response') onResponse(value);
          if (to === 'status') this.statuses.push(value.slice());
          listener(value);
        }),
    };
  }
}
