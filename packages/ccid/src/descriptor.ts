import { Acr3901Error } from '@acr3901/types';

/** What a host needs from the CCID class descriptor. */
export interface CcidDescriptor {
  level: 'character' | 'tpdu' | 'short' | 'extended';
  /** In volts, lowest first. */
  voltages: (1.8 | 3 | 5)[];
  protocols: number[];
  /** In hertz. */
  clock: number;
  maxBitRate: number;
  maxIfsd: number;
  /** Header included. */
  maxMessageLength: number;
  choosesVoltage: boolean;
  /** Who does the PPS: the reader unasked, the reader on SetParameters, or the host. */
  negotiation: 'automatic' | 'onSetParameters' | 'host';
  negotiatesIfsd: boolean;
}

const LEVELS = ['character', 'tpdu', 'short', undefined, 'extended'] as const;

/** Reads the 54-byte class descriptor. One that is malformed or unusable is `PROTOCOL`. */
export function parseCcidDescriptor(bytes: Uint8Array): CcidDescriptor {
  const refuse = (fault: string): never => {
    throw new Acr3901Error('PROTOCOL', `The reader's CCID class descriptor is bad: ${fault}.`);
  };
  if (bytes.length < 54 || bytes[1] !== 0x21) refuse('it must have 54 bytes and type 21');
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const dword = (offset: number): number => view.getUint32(offset, true);
  const features = dword(40);
  if (dword(44) < 48) refuse('its messages are too short for an ATR');
  const onSetParameters = features & 0x80 ? 'onSetParameters' : 'host';
  return {
    level: LEVELS[(features >> 16) & 7] ?? refuse('it names no single exchange level'),
    voltages: ([1.8, 3, 5] as const).filter((_, i) => bytes[5] & (4 >> i)),
    protocols: [0, 1].filter((protocol) => dword(6) & (1 << protocol)),
    clock: dword(10) * 1000,
    maxBitRate: dword(23),
    maxIfsd: dword(28),
    maxMessageLength: dword(44),
    choosesVoltage: (features & 0x0c) > 0,
    negotiation: features & 0x40 ? 'automatic' : onSetParameters,
    negotiatesIfsd: (features & 0x400) > 0,
  };
}
