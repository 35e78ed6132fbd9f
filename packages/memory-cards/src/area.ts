import { Acr3901Error } from '@acr3901/types';
import type { Region, Span } from './map.js';
import { command, type Operation } from './operation.js';
import { hex } from './refusals.js';

// The manual gives no limits; these are sizes that sibling readers are known to take.
const MAX_READ = 128;
const MAX_WRITE = 32;
const SMALLEST_PAGE = 8;

/** One address space of a chip, and the commands that reach it. */
export interface Area {
  read(address: number, length: number): Uint8Array;
  write(address: number, data: Uint8Array): Uint8Array;
  /** No read crosses a multiple of this: a zone or the 64 KiB line. */
  readonly bank?: number;
  /** No write crosses a multiple of this, or the chip would wrap round. */
  readonly page?: number;
  /** The chip's real page may be smaller than `page`. */
  readonly pageVaries?: boolean;
  /** Bytes that some readers add to the answer of a read. */
  readonly trailer?: number;
  /** Why this chip would drop a write. */
  readonly dropped: string;
}

export interface Block {
  address: number;
  data: Uint8Array;
}

/** The usual READ and WRITE, with the address in P1 P2. */
export const plainArea = (dropped: string): Area => ({
  read: (address, length) => command(0xb0, address, length),
  write: (address, data) => command(0xd0, address, data),
  dropped,
});

/** Cuts a span into pieces of at most `limit` bytes that cross no multiple of `boundary`. */
export function* pieces(
  { address, length }: Span,
  limit: number,
  boundary = Number.POSITIVE_INFINITY,
): Generator<Span> {
  for (let at = address; at < address + length; ) {
    const size = Math.min(limit, address + length - at, boundary - (at % boundary));
    yield { address: at, length: size };
    at += size;
  }
}

/** The part of a block that lies in each region it touches. */
export function byRegion(regions: readonly Region[], block: Block): (Block & { region: Region })[] {
  return regions.flatMap((region) => {
    const address = Math.max(region.address, block.address);
    const end = Math.min(region.address + region.length, block.address + block.data.length);
    if (address >= end) return [];
    return {
      region,
      address,
      data: block.data.subarray(address - block.address, end - block.address),
    };
  });
}

export async function readSpan(
  op: Operation,
  area: Area,
  span: Span,
  onPiece?: (end: number) => void,
): Promise<Uint8Array> {
  const data = new Uint8Array(span.length);
  for (const { address, length } of pieces(span, MAX_READ, area.bank)) {
    const piece = await op.fetch(area.read(address, length), length, area.trailer);
    data.set(piece, address - span.address);
    onPiece?.(address + length);
  }
  return data;
}

export async function readByte(op: Operation, area: Area, address: number): Promise<number> {
  return (await readSpan(op, area, { address, length: 1 }))[0];
}

/** The bytes before a write on which its end would land if the chip's page were smaller. */
function exposedToWrap(area: Area, { address, length }: Span): Span {
  const widestLineCrossed = 2 ** (31 - Math.clz32(address ^ (address + length - 1)));
  const exposed =
    area.pageVaries && widestLineCrossed >= SMALLEST_PAGE ? address % widestLineCrossed : 0;
  return { address: address - exposed, length: exposed };
}

/**
 * Reads a block back, along with the `neighbours` that lay just before it. The error leaves the
 * bytes out, since they may be a code.
 */
export async function verify(
  op: Operation,
  area: Area,
  { address, data }: Block,
  neighbours: Uint8Array = new Uint8Array(),
): Promise<void> {
  const from = address - neighbours.length;
  const found = await readSpan(op, area, { address: from, length: address - from + data.length });
  op.unsettled = false;
  const spoilt = neighbours.findIndex((byte, i) => byte !== found[i]);
  if (spoilt >= 0) {
    throw new Acr3901Error(
      'VERIFY_FAILED',
      `The write wrapped round and overwrote bytes from ${hex(from + spoilt)}. ${area.dropped}`,
      { address },
    );
  }
  const wrong = data.findIndex((byte, i) => byte !== found[neighbours.length + i]);
  const good = wrong < 0 ? data.length : wrong;
  op.position &&= { address: address + good, written: op.position.written + good };
  if (wrong < 0) return;
  throw new Acr3901Error(
    'VERIFY_FAILED',
    `The byte at ${hex(address + wrong)} did not read back as written. ${area.dropped}`,
    { address: address + wrong },
  );
}

/** Writes piece by piece and reads each back, so that a fault spoils one page at most. */
export async function writeBlock(
  op: Operation,
  area: Area,
  block: Block,
  total = block.data.length,
): Promise<void> {
  op.position = { address: block.address, written: op.position?.written ?? 0 };
  const span = { address: block.address, length: block.data.length };
  for (const { address, length } of pieces(span, area.page ?? MAX_WRITE, area.page)) {
    const data = block.data.subarray(address - block.address, address - block.address + length);
    // A wrapped write still reads back if the cells that it missed held its bytes already.
    const neighbours = await readSpan(op, area, exposedToWrap(area, { address, length }));
    await op.change(area.write(address, data));
    await verify(op, area, { address, data }, neighbours);
    op.report({ phase: 'write', done: op.position.written, total });
  }
}
