import { decodeUtf8, type Frame, toHex } from '@acr3901/codec';
import { Acr3901Error, type ErrorCode, type Presence } from '@acr3901/types';

/** Each Bluetooth command's frame type and that of its reply. They follow no rule. */
export const BLUETOOTH_COMMANDS = {
  powerOn: { type: 0x62, reply: 0x12 },
  powerOff: { type: 0x63, reply: 0x13 },
  presence: { type: 0x65, reply: 0x14 },
  apdu: { type: 0x6f, reply: 0x11 },
  apdu2: { type: 0x67, reply: 0x17 },
  escape: { type: 0x6b, reply: 0x15 },
  setParameters: { type: 0x61, reply: 0x16 },
  challenge: { type: 0x70, reply: 0x20 },
  proof: { type: 0x71, reply: 0x21 },
} as const;

export type BluetoothCommand = keyof typeof BLUETOOTH_COMMANDS;

export type BluetoothReply =
  | { kind: 'reply'; to: BluetoothCommand; payload: Uint8Array }
  | { kind: 'error'; error: Acr3901Error }
  | { kind: 'timeExtension'; multiplier: number }
  | { kind: 'unknown' };

type ErrorEntry = [problem: string, remedy?: string, code?: ErrorCode];

const SLOWER = 'If it keeps happening, move the reader closer or set packetDelay.';

const ERRORS: Record<number, ErrorEntry> = {
  1: ['the reader received a command with a bad checksum', SLOWER],
  2: ['the reader received a command with a bad data length', SLOWER],
  3: ['the reader refused an invalid command'],
  4: ['the reader refused an unknown command', 'Its firmware may be too old.'],
  5: ['the card operation failed', 'Check that the card is clean and the right way up.'],
  6: ['the reader asks for authentication', 'Connect again.', 'AUTH_REQUIRED'],
  7: ["the reader's battery is low", 'Charge it.'],
  8: [
    'the reader was given the wrong master key',
    'Do not guess: a few wrong keys lock the reader for good.',
    'AUTH_FAILED',
  ],
  9: [
    'the reader is locked for good by too many wrong keys',
    'USB needs no key, and may still work.',
    'READER_LOCKED',
  ],
  10: ['the T=1 card operation failed', 'Reset the card.'],
};
const UNLISTED: ErrorEntry = ['the reader reported a failure with an unknown code'];

/** What a decrypted or plain frame from the reader means. */
export function decodeBluetoothReply({ type, payload }: Frame): BluetoothReply {
  // Real readers send error types that no manual lists, such as 9F.
  if (type & 0x80 && payload.length === 1) {
    const [readerCode] = payload;
    const [problem, remedy, code = 'READER_ERROR'] = ERRORS[readerCode] ?? UNLISTED;
    const message = `Reader error ${toHex(payload)}: ${problem}.`;
    return { kind: 'error', error: new Acr3901Error(code, message, { readerCode, remedy }) };
  }
  if (type === 0x18) return { kind: 'timeExtension', multiplier: payload[1] || 1 };
  const to = (Object.keys(BLUETOOTH_COMMANDS) as BluetoothCommand[]).find(
    (command) => BLUETOOTH_COMMANDS[command].reply === type,
  );
  return to ? { kind: 'reply', to, payload } : { kind: 'unknown' };
}

/** The payload of a presence reply. The reader's "unknown" counts as no card. */
export function decodePresence(payload: Uint8Array): Presence {
  const presence = (['absent', 'absent', 'present', 'powered'] as const)[payload[0]];
  if (presence) return presence;
  throw new Acr3901Error('PROTOCOL', 'The reader sent an unknown card state.');
}

export type StatusEvent = 'removed' | 'inserted' | 'sleep';

/** Reads the status characteristic, whose two-byte messages have no length or checksum. */
export class StatusDecoder {
  /** Whether the last byte began a message. */
  #begun?: boolean;

  /** The events that `piece` completes. Anything unknown is dropped. */
  push(piece: Uint8Array): StatusEvent[] {
    const events: StatusEvent[] = [];
    if (piece[0] === 0x50) this.#begun = false;
    for (const byte of piece) {
      if (!this.#begun && byte !== 0x50) break;
      const event = (['removed', 'inserted', 'sleep'] as const)[byte - 2];
      if (event) events.push(event);
      this.#begun = !this.#begun;
    }
    return events;
  }
}

export interface Battery {
  /** The reader gives no percentage. `usb` means that a cable is plugged in. */
  state: 'sufficient' | 'low' | 'empty' | 'usb';
  /** The reader's byte. */
  raw: number;
}

/** Reads the battery characteristic's value. An empty one is `PROTOCOL`. */
export function decodeBattery([raw]: Uint8Array): Battery {
  if (raw === undefined)
    throw new Acr3901Error('PROTOCOL', 'The reader sent an unknown battery state.');
  if (raw >= 0xfe) return { state: raw === 0xff ? 'usb' : 'sufficient', raw };
  return { state: raw ? 'low' : 'empty', raw };
}

/** Text from the reader, without the NULs that fill fixed-size fields. */
export function decodeText(bytes: Uint8Array): string {
  return decodeUtf8(bytes).replaceAll('\0', '');
}

/** By major version: the first minor version with Set Parameters, and with APDU2. */
const GATES: Record<number, [number, number]> = {
  0: [Infinity, Infinity],
  1: [12, 20],
  2: [2, 10],
  3: [10, 2],
  6: [0, 1],
};

/** Which optional commands a firmware has. An unreadable version is assumed to have them. */
export function firmwareFeatures(version: string): { setParameters: boolean; apdu2: boolean } {
  // Any separator will do: one report from a real reader has "V1F23".
  const [, major = -1, minor = 0] = /(\d+)\D(\d+)/.exec(version)?.map(Number) ?? [];
  const [setParameters, apdu2] = GATES[major] ?? [0, 0];
  return { setParameters: minor >= setParameters, apdu2: minor >= apdu2 };
}
