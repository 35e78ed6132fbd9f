import { splitBytes, toHex } from '@acr3901/codec';
import { parseTlv, type Tlv } from '@acr3901/iso7816';
import { type Answer, holdsCounter, isPseudoApdu, statusLine } from '../../exchange.js';
import { type Colour, isPrintableAscii } from '../../output.js';
import { hexDump } from '../mem/format.js';

export interface Line {
  text: string;
  colour?: Colour;
}

/** What a line gave: a document for `--json`, and lines for people. */
export interface Reply {
  document: object;
  lines: Line[];
}

const GET_CHALLENGE = 0x84;

/** Application tags mean the same everywhere. */
const NAMES: Record<string, string> = {
  '4F': 'Application identifier',
  '50': 'Application label',
  '53': 'Discretionary data',
  '61': 'Application template',
  '62': 'File control parameters',
  '64': 'File management data',
  '6F': 'File control information',
  '5F20': 'Cardholder name',
  '5F24': 'Expiry date',
  '5F2D': 'Language',
  '5F50': 'URL',
  '7F49': 'Public key',
};
/** These hold only inside file control data. */
const FILE_CONTROL: Record<string, string> = {
  '80': 'File size',
  '81': 'Total size',
  '82': 'File descriptor',
  '83': 'File identifier',
  '84': 'DF name',
  '88': 'Short file identifier',
  '8A': 'Life cycle status',
  A5: 'Proprietary data',
};

interface Branch {
  tag: string;
  name?: string;
  value: Uint8Array;
  children?: Branch[];
}

export const plain = (lines: readonly string[], colour?: Colour): Line[] =>
  lines.map((text) => ({ text, colour }));

function named(objects: Tlv[], parent?: string): Branch[] {
  return objects.map(({ tag: number, value, children }) => {
    const tag = number.toString(16).toUpperCase().padStart(2, '0');
    const name = parent === '62' || parent === '6F' ? FILE_CONTROL[tag] : undefined;
    return { tag, name: name ?? NAMES[tag], value, children: children && named(children, tag) };
  });
}

/** Memory and random bytes parse only by chance, and blank data as a run of empty objects. */
function treeIn(command: Uint8Array, data: Uint8Array): Branch[] | undefined {
  if (isPseudoApdu(command) || command[1] === GET_CHALLENGE) return undefined;
  try {
    const objects = parseTlv(data);
    return objects.some(({ value }) => value.length > 0) ? named(objects) : undefined;
  } catch {
    return undefined;
  }
}

function drawTree(branches: Branch[], indent = ''): string[] {
  return branches.flatMap(({ tag, name, value, children }) => {
    const head = [`${indent}${tag}`, name, `(${value.length})`].filter(Boolean).join(' ');
    const inner = `${indent}  `;
    if (children) return [head, ...drawTree(children, inner)];
    const rows = splitBytes(value, 16).map((row) => toHex(row, ' '));
    if (value.length > 1 && value.every(isPrintableAscii)) {
      rows.push(JSON.stringify(new TextDecoder().decode(value)));
    }
    const whole = [head, ...rows].join('  ');
    return whole.length < 80 ? [whole] : [head, ...rows.map((row) => inner + row)];
  });
}

export const isSuccess = ({ sw }: Answer): boolean => /^(9000|61|9F)/.test(sw);

export function describeAnswer(command: Uint8Array, answer: Answer): Reply {
  let colour: Colour = /^(62|63|6C|9)/.test(answer.sw) ? 'yellow' : 'red';
  if (isSuccess(answer) && !holdsCounter(command, answer.sw)) colour = 'green';
  const tlv = treeIn(command, answer.data);
  return {
    document: { ...answer, tlv },
    lines: [
      ...plain(hexDump(0, answer.data, [], [])),
      ...plain(drawTree(tlv ?? []), 'cyan'),
      { text: statusLine(answer), colour },
    ],
  };
}
