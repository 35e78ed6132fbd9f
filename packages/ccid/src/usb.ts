import { type CcidMessage, toHex } from '@acr3901/codec';
import { Acr3901Error, type Presence, type ProtocolParameters } from '@acr3901/types';
import { checkParameters, encodeParameters } from './parameters.js';

export type UsbReplyName = 'DataBlock' | 'SlotStatus' | 'Parameters' | 'Escape';

/** By message type, from 80. */
const REPLY_NAMES: UsbReplyName[] = ['DataBlock', 'SlotStatus', 'Parameters', 'Escape'];

/** A bulk-OUT message without its sequence number, and the reply that it is due. */
export interface UsbCommand extends Omit<CcidMessage, 'seq'> {
  name: string;
  reply: UsbReplyName;
}

export interface UsbReply {
  name: UsbReplyName;
  outcome: 'done' | 'failed' | 'timeExtension';
  presence: Presence;
  /** bError: the cause of a failure, the multiplier of an extension, and junk on success. */
  error: number;
  /** The chain parameter, the clock state or the protocol, by reply. */
  detail: number;
  data: Uint8Array;
}

export type UsbNotification =
  | { kind: 'slotChange'; present: boolean; changed: boolean }
  | { kind: 'hardwareError'; error: Acr3901Error };

function command(
  name: string,
  type: number,
  reply: UsbReplyName,
  b7 = 0,
  data: Uint8Array = new Uint8Array(),
  b8 = 0,
): UsbCommand {
  return { name, type, reply, slot: 0, specific: [b7, b8, 0], data };
}

/** The eight commands in the reader's manual. */
export const usbCommands = {
  /** Its reply holds the ATR. Without a voltage, the reader chooses. */
  powerOn: (voltage?: 1.8 | 3 | 5): UsbCommand =>
    command('IccPowerOn', 0x62, 'DataBlock', [undefined, 5, 3, 1.8].indexOf(voltage)),
  /** Cuts the card's power. */
  powerOff: (): UsbCommand => command('IccPowerOff', 0x63, 'SlotStatus'),
  /** Asks whether a card is in, and powered. */
  slotStatus: (): UsbCommand => command('GetSlotStatus', 0x65, 'SlotStatus'),
  /**
   * Bytes for the card. `position` is their place in a chain; `wtx` multiplies the waiting time.
   */
  xfrBlock: (data: Uint8Array, { position = 0, wtx = 0 } = {}): UsbCommand =>
    command('XfrBlock', 0x6f, 'DataBlock', wtx, data, position),
  /** Asks for the line's settings, which `decodeParameters` reads. */
  getParameters: (): UsbCommand => command('GetParameters', 0x6c, 'Parameters'),
  /** Returns the line to the reader's defaults. */
  resetParameters: (): UsbCommand => command('ResetParameters', 0x6d, 'Parameters'),
  /** Chooses the protocol and speed. Values out of range are refused here. */
  setParameters: (parameters: ProtocolParameters): UsbCommand =>
    command(
      'SetParameters',
      0x61,
      'Parameters',
      parameters.protocol,
      encodeParameters(checkParameters(parameters)),
    ),
  /** Carries the `body` of one of `escapes`. */
  escape: (body: Uint8Array): UsbCommand => command('Escape', 0x6b, 'Escape', 0, body),
};

/** Reads a bulk-IN message. A failure is an `outcome`; only what is no CCID reply throws. */
export function decodeUsbReply({ type, specific, data }: CcidMessage): UsbReply {
  const [status, error, detail] = specific;
  const name = REPLY_NAMES[type - 0x80];
  const outcome = (['done', 'failed', 'timeExtension'] as const)[status >> 6];
  if (!name || !outcome) {
    throw new Acr3901Error(
      'PROTOCOL',
      `The reader sent a message that is not a CCID reply: type ${toHex([type])}, status ${toHex([status])}.`,
    );
  }
  const presence = (['powered', 'present'] as const)[status & 3] ?? 'absent';
  return { name, outcome, presence, error, detail, data };
}

const ERRORS: Record<number, string> = {
  0x00: 'the command is not supported',
  0x01: 'the length is wrong',
  0x05: 'there is no such slot',
  0x07: 'the voltage or protocol is not supported',
  0x08: 'the level parameter is wrong',
  0x0a: 'this Fi/Di is not supported',
  0xe0: 'the slot is still busy with another command',
  0xef: 'PIN entry was cancelled',
  0xf0: 'PIN entry timed out',
  0xf2: 'the reader is busy with an automatic sequence',
  0xf3: 'the protocol is deactivated',
  0xf4: 'the card sent a conflicting T=0 procedure byte',
  0xf5: "the card's voltage class is not supported",
  0xf6: "the card's protocol is not supported",
  0xf7: "the ATR's checksum is wrong",
  0xf8: "the ATR's first byte is wrong",
  0xfb: 'the hardware failed',
  0xfc: 'the card sent more than the reader could take',
  0xfd: 'there was a parity error',
  0xfe: 'the card is mute',
  0xff: 'the command was aborted',
};

const REMEDIES: Record<number, string> = {
  0xe0: 'Wait a moment, and try again.',
  0xfb: 'Unplug the reader and plug it in again.',
  0xfd: "Clean the card's contacts.",
  0xfe: 'Check that the card is clean and the right way up.',
};

/** The error for a failed reply, with its bError in plain words. */
export function usbError(failed: UsbCommand, { error }: UsbReply): Acr3901Error {
  const unlisted =
    error > 0x80 && error <= 0xc0 ? "a code of the reader's maker" : 'a reserved code';
  const words =
    ERRORS[error] ?? (error < 0x80 ? `byte ${error} of the message was rejected` : unlisted);
  const message = `${failed.name} failed with reader error ${toHex([error])}: ${words}.`;
  return new Acr3901Error('READER_ERROR', message, { readerCode: error, remedy: REMEDIES[error] });
}

/** Reads the interrupt endpoint, whose messages may come in pieces. */
export class NotificationDecoder {
  #held: number[] = [];

  /** The notification that `transfer` completes, if any. Padding and unknown types are dropped. */
  push(transfer: Uint8Array): UsbNotification | undefined {
    const bytes = [...this.#held, ...transfer];
    // There is only slot 0. Waiting for the rest of any other's error would swallow what follows.
    const size = [2, bytes[1] ? 0 : 4][bytes[0] - 0x50];
    this.#held = bytes.length < size ? bytes : [];
    if (!size || bytes.length < size) return undefined;
    if (size === 2)
      return { kind: 'slotChange', present: (bytes[1] & 1) > 0, changed: (bytes[1] & 2) > 0 };
    const readerCode = bytes[3];
    const fault = readerCode === 1 ? 'an overcurrent' : `hardware error ${toHex([readerCode])}`;
    const message = `The reader reports ${fault}.`;
    const remedy = 'Take the card out and check it.';
    return {
      kind: 'hardwareError',
      error: new Acr3901Error('READER_ERROR', message, { readerCode, remedy }),
    };
  }
}
