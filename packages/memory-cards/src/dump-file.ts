import { concatBytes, decodeTextFile, toBytes, toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { suggestModels } from './atr.js';
import { type Cell, looksLikeHex, readDumpText } from './dump-text.js';
import { hiddenCodeByte } from './image.js';
import { holds, type MemoryCardModel, type MemoryMap } from './map.js';
import { MEMORY_CARD_MODELS, memoryMap } from './models.js';
import { hex, invalid } from './refusals.js';

export interface ParseDumpOptions {
  /** What errors call the file. */
  name?: string;
  /** Takes the file's own bytes for the image, even if they look like hex text. */
  raw?: boolean;
  /** What the card holds. If that starts with this chip's header, the dump must too. */
  current?: Uint8Array;
}

const LARGEST_CARD = 0x20000;

function checkSize(length: number, { size }: MemoryMap, form: string): void {
  if (length === size) return;
  const fitting = MEMORY_CARD_MODELS.filter((other) => memoryMap(other).size === length);
  const hint = fitting.length > 0 ? ` That size fits the ${fitting.join(', ')}.` : '';
  throw invalid(`${form} ${length} ${length === 1 ? 'byte' : 'bytes'}, not ${size}.${hint}`, {
    reason: 'wrong-size',
  });
}

/** A restore leaves codes alone, so only they may be masked. */
function unmask(cells: Cell[], map: MemoryMap): Uint8Array {
  const codes = map.regions.filter(({ kind }) => kind === 'code');
  return Uint8Array.from(cells, (cell, address) => {
    if (cell !== undefined) return cell;
    if (codes.some((region) => holds(region, address))) return hiddenCodeByte(map);
    throw invalid(`it hides the byte at ${hex(address)}.`, {
      address,
      remedy: 'Read the card again with its code or password.',
    });
  });
}

/** No text has three such bytes in a row. */
const hasErasedCells = (file: Uint8Array): boolean =>
  file.some((byte, at) => (byte & file[at + 1] & file[at + 2]) === 0xff);

function decode(file: Uint8Array, map: MemoryMap, raw?: boolean): Uint8Array {
  const text = raw || hasErasedCells(file) ? '' : decodeTextFile(file);
  if (!looksLikeHex(text)) {
    checkSize(file.length, map, 'it has');
    return file;
  }
  // Text is at least twice the size of its bytes, unless it has `*` lines.
  if (file.length === map.size && !/^\*[ \t]*$/m.test(text)) {
    throw invalid('it is hex text, and too short for the whole card.', {
      reason: 'hex-text',
      option: 'raw',
      remedy: 'If the card is to hold these very characters, pass `raw: true`.',
    });
  }
  const cells = readDumpText(text, LARGEST_CARD);
  checkSize(cells.length, map, 'it is hex text for');
  return unmask(cells, map);
}

function checkHeader(image: Uint8Array, current: Uint8Array, { model, regions }: MemoryMap): void {
  const fits = (memory: Uint8Array): boolean =>
    suggestModels(concatBytes([0x3b, 0x04], memory.subarray(0, 4))).includes(model);
  if (regions[0].kind !== 'header' || !fits(current) || fits(image)) return;
  const start = toHex(image.subarray(0, 4), ' ');
  throw invalid(`it starts with ${start}, which is not this chip's header.`, {
    reason: 'wrong-header',
  });
}

/**
 * The image in a dump file, for `restore`: raw bytes, plain hex, or the rows of `xxd`,
 * `hexdump -C` or `formatMemory`, in any text encoding. It gives the whole card, or throws.
 * @example await card.restore(parseDump(await readFile('card.txt'), card.model));
 */
export function parseDump(
  file: Uint8Array,
  model: MemoryCardModel,
  options: ParseDumpOptions = {},
): Uint8Array {
  const { name = 'The file', raw, current } = options;
  const map = memoryMap(model);
  if (typeof file === 'string') throw invalid("Give the file's bytes, not its text or its name.");
  const bytes = toBytes(file);
  try {
    const image = decode(bytes, map, raw);
    if (current) checkHeader(image, current, map);
    return image;
  } catch (error) {
    if (!(error instanceof Acr3901Error)) throw error;
    throw invalid(`${name} is not a dump of an ${model}: ${error.problem} Nothing was loaded.`, {
      ...error,
    });
  }
}
