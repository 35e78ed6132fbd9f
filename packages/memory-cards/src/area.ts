import { Acr3901Error, hasCode } from '@acr3901/types';
import type { Region, Span } from './map.js';
import { hex } from './map.js';
import { command, type Operation } from './operation.js';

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
  /** Present if the chip's real page may be smaller than `page`. It takes the next size to try. */
  shrinkPage?(size: number): void;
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

export const readWithProgress = (op: Operation, area: Area, span: Span): Promise<Uint8Array> =>
  readSpan(op, area, span, (end) =>
    op.report({ phase: 'read', done: end - span.address, total: span.length }),
  );

export async function readByte(op: Operation, area: Area, address: number): Promise<number> {
  return (await readSpan(op, area, { address, length: 1 }))[0];
}

/** Reads a block back. The error leaves the bytes out, since they may be a code. */
export async function verify(op: Operation, area: Area, { address, data }: Block): Promise<void> {
  const found = await readSpan(op, area, { address, length: data.length });
  op.outcomeUnknown = false;
  const wrong = data.findIndex((byte, i) => byte !== found[i]);
  const good = wrong < 0 ? data.length : wrong;
  op.position &&= { address: address + good, written: op.position.written + good };
  if (wrong < 0) return;
  throw new Acr3901Error(
    'VERIFY_FAILED',
    `The byte at ${hex(address + wrong)} did not read back as written. ${area.dropped}`,
    { address: address + wrong },
  );
}

/**
 * The most that one write at `address` may hold. A write that overruns the chip's real page wraps
 * round to that page's start. So where the page is in doubt, a piece starts at a multiple of its own
 * size: it can then spoil only its own bytes, which the read-back shows.
 */
function writeLimit({ page, shrinkPage }: Area, address: number): number {
  if (!page) return MAX_WRITE;
  const size = shrinkPage
    ? Math.min(page, Math.max(SMALLEST_PAGE, address & -address || page))
    : page;
  return size - (address % size);
}

/** Writes piece by piece and reads each back, so that a fault spoils one page at most. */
export async function writeBlock(
  op: Operation,
  area: Area,
  block: Block,
  total = block.data.length,
): Promise<void> {
  op.position = { address: block.address, written: op.position?.written ?? 0 };
  for (let offset = 0; offset < block.data.length; ) {
    const address = block.address + offset;
    const data = block.data.subarray(offset, offset + writeLimit(area, address));
    const start: Operation['position'] = op.position;
    await op.change(area.write(address, data));
    try {
      await verify(op, area, { address, data });
    } catch (error) {
      if (!hasCode(error, 'VERIFY_FAILED') || !area.shrinkPage || data.length <= SMALLEST_PAGE)
        throw error;
      area.shrinkPage(2 ** (Math.ceil(Math.log2(data.length)) - 1));
      op.position = start;
      continue;
    }
    offset += data.length;
    op.report({ phase: 'write', done: op.position.written, total });
  }
}

/**
 * Stores another value in one byte and sees what `look` then finds. If that is true, the byte is put
 * back. For checks of the model that no read can settle.
 */
export async function trialWrite(
  op: Operation,
  area: Area,
  { address, before, value }: { address: number; before: number; value: number },
  look: () => Promise<boolean>,
): Promise<boolean> {
  const { warning, position } = op;
  op.warning = `The byte at ${hex(address)} may hold ${hex(value)} in place of ${hex(before)}.`;
  await op.change(area.write(address, Uint8Array.of(value)));
  const found = await look();
  if (found) {
    const data = Uint8Array.of(before);
    await op.change(area.write(address, data));
    await verify(op, area, { address, data });
  }
  Object.assign(op, { warning, position, outcomeUnknown: false });
  return found;
}
