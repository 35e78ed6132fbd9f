import { decodeTextFile, toBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { invalid } from './arguments.js';
import { foreignHeader } from './atr.js';
import { type Cell, looksLikeHex, readDumpText } from './dump-text.js';
import { type ChipMap, hex, holds, type MemoryCardModel } from './map.js';
import { chipMap, MEMORY_CARD_MODELS } from './models.js';

/** Options of `parseDump`. */
export interface ParseDumpOptions {
  /** What errors call the file. */
  name?: string;
  /** Takes the file's own bytes for the image, even if they look like hex text. */
  raw?: boolean;
  /** What the card holds. With it, a dump that starts with another chip's header is refused. */
  current?: Uint8Array;
}

const LARGEST_CARD = 0x20000;

/** The most that `parseDump` takes: 4 MB, which holds the largest card as `xxd` prints it in colour. */
export const MAX_DUMP_FILE_SIZE = 2 ** 22;

function checkSize(length: number, { size }: ChipMap, form: string, remedy?: string): void {
  if (length === size) return;
  const fitting = MEMORY_CARD_MODELS.filter((other) => chipMap(other).size === length);
  const hint = fitting.length > 0 ? ` That size fits the ${fitting.join(', ')}.` : '';
  throw invalid(`${form} ${length} ${length === 1 ? 'byte' : 'bytes'}, not ${size}.${hint}`, {
    reason: 'wrong-size',
    remedy,
  });
}

/** A restore leaves codes alone, so only they may be masked. */
function unmask(cells: Cell[], map: ChipMap): Uint8Array {
  const codes = map.regions.filter(({ kind }) => kind === 'code');
  return Uint8Array.from(cells, (cell, address) => {
    if (cell !== undefined) return cell;
    if (codes.some((region) => holds(region, address))) return map.hiddenCodeByte ?? 0xff;
    throw invalid(`it hides the byte at ${hex(address)}.`, {
      address,
      remedy: 'Read the card again with its code or password.',
    });
  });
}

/** No text has three such bytes in a row. */
const hasErasedCells = (file: Uint8Array): boolean =>
  file.some((byte, at) => (byte & file[at + 1] & file[at + 2]) === 0xff);

function decode(file: Uint8Array, map: ChipMap, raw?: boolean): Uint8Array {
  const text = raw || hasErasedCells(file) ? '' : decodeTextFile(file);
  if (!looksLikeHex(text)) {
    checkSize(
      file.length,
      map,
      'it has',
      /[\0\ufffd]/.test(text) ? 'If it is text, save it as UTF-8.' : undefined,
    );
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

/**
 * The image in a dump file, for `restore`: raw bytes, plain hex, or the rows of `xxd`,
 * `hexdump -C` or `formatMemory`, from address 0 without a gap. Text is UTF-8, or UTF-16 with a
 * byte-order mark, and may have `#` or `//` comments. Raw bytes that look like hex text need `raw`.
 * It gives the whole card, or throws.
 * @example await card.restore(parseDump(await readFile('card.txt'), card.model));
 */
export function parseDump(
  file: Uint8Array,
  model: MemoryCardModel,
  options: ParseDumpOptions = {},
): Uint8Array {
  const { name = 'The file', raw, current } = options;
  const map = chipMap(model);
  if (typeof file === 'string') throw invalid("Give the file's bytes, not its text or its name.");
  if (file?.length > MAX_DUMP_FILE_SIZE) {
    throw invalid(`${name} is larger than 4 MB, the limit for a dump. Nothing was loaded.`, {
      reason: 'too-large',
    });
  }
  const bytes = toBytes(file);
  try {
    const image = decode(bytes, map, raw);
    const foreign = current && foreignHeader(image, current, map);
    if (foreign) throw invalid(foreign, { reason: 'wrong-header' });
    return image;
  } catch (error) {
    if (!(error instanceof Acr3901Error)) throw error;
    throw invalid(`${name} is not a dump of an ${model}: ${error.problem} Nothing was loaded.`, {
      ...error,
    });
  }
}
