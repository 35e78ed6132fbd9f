import { concatBytes } from '@acr3901/codec';
import { transmit } from '@acr3901/iso7816';
import type { ApduChannel } from '@acr3901/types';
import { fileStatusError } from './commands.js';
import { malformed } from './fields.js';
import { OK } from './status.js';

/** What is known of a file before it is read. */
export interface FileLayout {
  /** Selects the file with the first read. */
  shortId?: number;
  /** The most to ask for at once. 256 by default. */
  block?: number;
  /** How many bytes are wanted, going by the file's first block. */
  length?: (start: Uint8Array) => number;
}

const BLOCK = 256;
const LARGEST_FILE = 8192;
const END_OF_FILE = 0x6282;
const OUTSIDE_FILE = 0x6b00;

/**
 * Reads a small file up to its end or its `length`. These cards send a short block only at a file's
 * end, which saves the command with which `readBinary` makes sure.
 */
export async function readFile(
  card: ApduChannel,
  file: string,
  { shortId, length, block = BLOCK }: FileLayout = {},
): Promise<Uint8Array> {
  let content: Uint8Array = new Uint8Array();
  let wanted = Infinity;
  while (content.length < wanted) {
    const at = content.length;
    if (at > LARGEST_FILE) throw malformed(file, `it has more than ${LARGEST_FILE} bytes`);
    const p1 = at === 0 && shortId ? 0x80 + shortId : at >> 8;
    const le = Math.min(block, wanted - at);
    const { data, sw } = await transmit(card, { cla: 0, ins: 0xb0, p1, p2: at & 0xff, le });
    // A file may end where a block does, but none of these is empty.
    const hasEnded = (sw === END_OF_FILE || sw === OUTSIDE_FILE) && at + data.length > 0;
    if (sw !== OK && !hasEnded) throw fileStatusError('READ BINARY', file, sw);
    content = concatBytes(content, data);
    if (at === 0 && length) wanted = length(content);
    if (sw !== OK || data.length === 0 || (!length && data.length < le)) break;
  }
  return content.slice(0, wanted);
}
