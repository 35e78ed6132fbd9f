import { concatBytes, equalBytes, xorChecksum } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

const S_TYPES = ['RESYNCH', 'IFS', 'ABORT', 'WTX'] as const;

export type T1Block =
  | { kind: 'I'; ns: number; more: boolean; inf: Uint8Array }
  /** `error`: 0 none, 1 checksum or parity, 2 any other. */
  | { kind: 'R'; nr: number; error: number }
  | { kind: 'S'; type: 'RESYNCH' | 'IFS' | 'ABORT' | 'WTX'; response: boolean; inf: Uint8Array };

/** The CRC is the drivers' form: not inverted, high byte first. */
function epilogue(bytes: Uint8Array, crc: boolean): Uint8Array {
  if (!crc) return Uint8Array.of(xorChecksum(bytes));
  let sum = 0xffff;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0x8408 : sum >> 1;
  }
  return Uint8Array.of(sum >> 8, sum);
}

export function hasValidEpilogue(bytes: Uint8Array, crc: boolean): boolean {
  const end = crc ? -2 : -1;
  return equalBytes(epilogue(bytes.subarray(0, end), crc), bytes.subarray(end));
}

function pcbOf(block: T1Block): number {
  if (block.kind === 'I') return (block.ns << 6) | (block.more ? 0x20 : 0);
  if (block.kind === 'R') return 0x80 | (block.nr << 4) | block.error;
  return 0xc0 | (block.response ? 0x20 : 0) | S_TYPES.indexOf(block.type);
}

/** A block's bytes, ending in an LRC, or in a CRC if the card's ATR asks for one. */
export function encodeT1Block(block: T1Block, crc = false): Uint8Array {
  const inf = block.kind === 'R' ? [] : block.inf;
  const body = concatBytes([0, pcbOf(block), inf.length], inf);
  return concatBytes(body, epilogue(body, crc));
}

/** Throws `PROTOCOL` for anything but a valid block. */
export function decodeT1Block(bytes: Uint8Array, crc = false): T1Block {
  const refuse = (field: string): never => {
    throw new Acr3901Error('PROTOCOL', `A T=1 block has a bad ${field}.`);
  };
  const [nad, pcb, length] = bytes;
  if (length === 0xff || bytes.length !== length + (crc ? 5 : 4)) refuse('length');
  if (!hasValidEpilogue(bytes, crc)) refuse('checksum');
  if (nad !== 0) refuse('node address');
  const inf = bytes.slice(3, 3 + length);

  if ((pcb & 0x9f) === 0) return { kind: 'I', ns: pcb >> 6, more: (pcb & 0x20) > 0, inf };
  if ((pcb & 0xec) === 0x80 && (pcb & 3) < 3 && length === 0) {
    return { kind: 'R', nr: (pcb >> 4) & 1, error: pcb & 3 };
  }
  // IFS and WTX, the odd types, carry one byte.
  if ((pcb & 0xdc) !== 0xc0 || length !== (pcb & 1)) refuse('control byte');
  const type = S_TYPES[pcb & 3];
  if (type === 'IFS' && inf[0] % 255 === 0) refuse('block size');
  return { kind: 'S', type, response: (pcb & 0x20) > 0, inf };
}
