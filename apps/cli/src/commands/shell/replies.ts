import { hexNumber, hexRows } from '@acr3901/codec';
import { explainStatus, explainTlv, formatTlv, type NamedTlv } from '@acr3901/iso7816';
import { type Answer, statusLine } from '../../exchange.js';
import type { Colour } from '../../output.js';

export interface Line {
  text: string;
  colour?: Colour;
}

/** What a line gave: a document for `--json`, and lines for people. */
export interface Reply {
  document: object;
  lines: Line[];
  /** The status word, if the line was an APDU. */
  sw?: number;
}

const COLOURS = { success: 'green', warning: 'yellow', failure: 'red' } as const;

export const plain = (lines: readonly string[], colour?: Colour): Line[] =>
  lines.map((text) => ({ text, colour }));

const forJson = (objects: NamedTlv[]): object[] =>
  objects.map((object) => ({
    ...object,
    tag: hexNumber(object.tag),
    children: object.children && forJson(object.children),
  }));

/** `start` is the offset of the data in its file. */
export function describeData(data: Uint8Array, objects: NamedTlv[], start = 0): Reply {
  return {
    document: { data, tlv: objects.length > 0 ? forJson(objects) : undefined },
    lines: [...plain(hexRows(data, { start })), ...plain(formatTlv(objects), 'cyan')],
  };
}

export function describeAnswer(command: Uint8Array, answer: Answer): Reply {
  const sw = Number.parseInt(answer.sw, 16);
  const { document, lines } = describeData(answer.data, explainTlv(answer.data, command));
  const status = { text: statusLine(answer), colour: COLOURS[explainStatus(command, sw).outcome] };
  return { document: { ...answer, ...document }, lines: [...lines, status], sw };
}
