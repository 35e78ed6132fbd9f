import { concatBytes } from '@acr3901/codec';

/**
 * The manual gives no status word for bad input. All but the first two are therefore invented,
 * after ISO 7816-4, and a real reader may answer otherwise.
 */
export const SW = {
  OK: 0x9000,
  NO_TRIES_LEFT: 0x6300,
  WRONG_LENGTH: 0x6700,
  OUT_OF_ORDER: 0x6985,
  WRONG_DATA: 0x6a80,
  WRONG_P1_P2: 0x6b00,
  UNKNOWN_INS: 0x6d00,
  UNKNOWN_CLA: 0x6e00,
} as const;

/** A pseudo-APDU of class FF. */
export interface Command {
  ins: number;
  p1: number;
  p2: number;
  /** P1 and P2 as one number. */
  address: number;
  /** P3: how many bytes to read, or how many `data` holds. */
  length: number;
  data: Uint8Array;
}

/** Ends a command with a status word. It never leaves the chip's `exchange`. */
export class StatusError extends Error {
  readonly sw: number;

  constructor(sw: number) {
    super('The reader refused the command.');
    this.sw = sw;
  }
}

export function status(sw: number): Uint8Array {
  return Uint8Array.of(sw >> 8, sw & 0xff);
}

export function ok(data: ArrayLike<number> = []): Uint8Array {
  return concatBytes(data, status(SW.OK));
}

export function ensure(condition: boolean, sw: number): asserts condition {
  if (!condition) throw new StatusError(sw);
}

/** For a command whose P1, P2 and P3 are constants. */
export function ensureHeader(command: Command, p1p2: number, length: number): void {
  ensure(command.address === p1p2, SW.WRONG_P1_P2);
  ensure(command.length === length, SW.WRONG_LENGTH);
}

/** For a read or write that must have a length and end within `size` bytes. */
export function ensureRange(address: number, length: number, size: number): void {
  ensure(length > 0, SW.WRONG_LENGTH);
  ensure(address + length <= size, SW.WRONG_P1_P2);
}

export function isRead(ins: number): boolean {
  return ins >= 0xb0 && ins <= 0xc0;
}

export function parseCommand(bytes: Uint8Array): Command {
  ensure(bytes.length === 0 || bytes[0] === 0xff, SW.UNKNOWN_CLA);
  ensure(bytes.length >= 5, SW.WRONG_LENGTH);
  const [, ins, p1, p2, length] = bytes;
  const data = bytes.subarray(5);
  ensure(isRead(ins) ? length > 0 && data.length === 0 : data.length === length, SW.WRONG_LENGTH);
  return { ins, p1, p2, address: (p1 << 8) | p2, length, data };
}
