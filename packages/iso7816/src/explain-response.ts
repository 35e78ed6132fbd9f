import { READER_CLASS } from './apdu.js';
import { attemptsIn, describeStatus, isSuccess, isWarning, isWrongPin, OK } from './status.js';
import { parseTlv, type Tlv } from './tlv.js';

export interface StatusExplanation {
  /** A `warning` needs a look: the command may have done all, part or none of its work. */
  outcome: 'success' | 'warning' | 'failure';
  meaning: string;
}

/** A BER-TLV object for people. */
export interface NamedTlv extends Tlv {
  name?: string;
  /** Absent if the value holds no objects. */
  children?: NamedTlv[];
}

const VERIFY = 0x20;
const GET_CHALLENGE = 0x84;
/** Wraps the native commands of DESFire cards, whose every status starts with 91. */
const WRAPPING_CLASS = 0x90;

/** Application tags mean the same everywhere. */
const NAMES: Record<number, string> = {
  0x4f: 'Application identifier',
  0x50: 'Application label',
  0x53: 'Discretionary data',
  0x61: 'Application template',
  0x62: 'File control parameters',
  0x64: 'File management data',
  0x6f: 'File control information',
  0x5f20: 'Cardholder name',
  0x5f24: 'Expiry date',
  0x5f2d: 'Language',
  0x5f50: 'URL',
  0x7f49: 'Public key',
};
/** These hold only inside file control data. */
const FILE_CONTROL: Record<number, string> = {
  0x80: 'File size',
  0x81: 'Total size',
  0x82: 'File descriptor',
  0x83: 'File identifier',
  0x84: 'DF name',
  0x88: 'Short file identifier',
  0x8a: 'Life cycle status',
  0xa5: 'Proprietary data',
};

function outcomeOf(sw: number): StatusExplanation['outcome'] {
  const sw1 = sw >> 8;
  if (isSuccess(sw) || sw1 === 0x61 || sw1 === 0x9f) return 'success';
  // A SIM's errors.
  if (sw1 === 0x94 || sw1 === 0x98) return 'failure';
  return isWarning(sw) || sw1 === 0x6c || sw1 >> 4 === 9 ? 'warning' : 'failure';
}

function explainRefusedPin(sw: number): StatusExplanation {
  const left = attemptsIn(sw);
  if (left === 0) return { outcome: 'failure', meaning: 'The PIN is blocked' };
  return { outcome: 'failure', meaning: `Wrong PIN; attempts left: ${left ?? 'unknown'}` };
}

/**
 * What a status word means as the answer to this command.
 * @example explainStatus(fromHex('FF 20 00 00 03 01 02 03'), 0x9000).outcome // 'warning'
 */
export function explainStatus(command: Uint8Array, sw: number): StatusExplanation {
  const [cla, ins] = command;
  if (cla === READER_CLASS && ins === VERIFY && sw >> 8 === OK >> 8) {
    return { outcome: 'warning', meaning: 'SW2 may be the error counter, where 00 means locked' };
  }
  if (cla === WRAPPING_CLASS && sw >> 8 === 0x91) {
    return { outcome: sw & 0xff ? 'warning' : 'success', meaning: "The application's own status" };
  }
  if (cla !== READER_CLASS && ins === VERIFY && isWrongPin(sw)) {
    if (command.length > 5) return explainRefusedPin(sw);
    const left = attemptsIn(sw);
    if (left) return { outcome: 'warning', meaning: `Not verified; attempts left: ${left}` };
  }
  return { outcome: outcomeOf(sw), meaning: describeStatus(sw) };
}

function named(objects: Tlv[], parent?: number): NamedTlv[] {
  return objects.map(({ tag, value, children }) => ({
    tag,
    name: (parent === 0x62 || parent === 0x6f ? FILE_CONTROL[tag] : undefined) ?? NAMES[tag],
    value,
    // Zeros under a constructed tag parse as filler, and would not be shown.
    children: children && (children[0] || !value.length) ? named(children, tag) : undefined,
  }));
}

/**
 * The BER-TLV objects in the answer to a command, with the names of the common tags. There are none
 * in data that parses only by chance: memory, random bytes and blank files.
 */
export function explainTlv(command: Uint8Array, data: Uint8Array): NamedTlv[] {
  if (command[0] === READER_CLASS || command[1] === GET_CHALLENGE) return [];
  // Cards start tags with FF more often than they put it between objects.
  for (const ffTags of [true, false]) {
    try {
      const objects = parseTlv(data, { ffTags });
      if (objects.some(({ value }) => value.length > 0)) return named(objects);
    } catch {
      // Not TLV when read this way.
    }
  }
  return [];
}
