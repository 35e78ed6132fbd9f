// A .DDD file is a run of blocks: a file's id, the block's kind, a length of two bytes, the value.
import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { bigEndian } from '../../fields.js';

export type Generation = 1 | 2;

export const BLOCK_HEADER = 5;

/** One generation's blocks, by the ids of their files. The master file counts as generation 1. */
export interface Blocks {
  data: Map<string, Uint8Array>;
  signatures: Map<string, Uint8Array>;
}

/** The blocks of one file: its content, and its signature if it has one. */
export function encodeBlocks(id: string, generation: Generation, values: Uint8Array[]): Uint8Array {
  const kind = generation === 1 ? 0 : 2;
  return concatBytes(
    ...values.map((value, i) =>
      concatBytes(fromHex(id), [kind + i, value.length >> 8, value.length], value),
    ),
  );
}

/** The whole blocks up to the first `fault`, if there is one. Their values are views of `ddd`. */
export function readBlocks(ddd: Uint8Array): Record<Generation, Blocks> & { fault?: string } {
  const maps = [0, 1, 2, 3].map(() => new Map<string, Uint8Array>());
  const blocks = {
    1: { data: maps[0], signatures: maps[1] },
    2: { data: maps[2], signatures: maps[3] },
  };
  for (let at = 0; at < ddd.length; ) {
    const [id, map] = [toHex(ddd.subarray(at, at + 2)), maps[ddd[at + 2] ?? 0]];
    const end = at + BLOCK_HEADER + bigEndian(ddd.subarray(at + 3, at + BLOCK_HEADER));
    if (!map) return { ...blocks, fault: `no block starts at byte ${at}` };
    if (end > ddd.length) return { ...blocks, fault: `it is cut off in the block at byte ${at}` };
    if (map.has(id)) return { ...blocks, fault: `a block of file ${id} occurs twice` };
    map.set(id, ddd.subarray(at + BLOCK_HEADER, end));
    at = end;
  }
  return blocks;
}

/** The blocks of a file that must be whole. */
export function parseDownload(ddd: Uint8Array): Record<Generation, Blocks> {
  if (!ArrayBuffer.isView(ddd))
    throw new Acr3901Error('INVALID_ARGUMENT', 'A download must be a Uint8Array.');
  const blocks = readBlocks(ddd);
  const fault = ddd.length === 0 ? 'it is empty' : blocks.fault;
  if (!fault) return blocks;
  throw new Acr3901Error('PROTOCOL', `This is no whole download of a tachograph card: ${fault}.`, {
    remedy: 'Download the card again.',
  });
}
