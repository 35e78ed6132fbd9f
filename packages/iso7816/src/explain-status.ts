import { READER_CLASS } from './apdu.js';
import { attemptsIn, describeStatus, isSuccess, isWarning, isWrongPin, OK } from './status.js';

export interface StatusExplanation {
  /** A `warning` needs a look: the command may have done all, part or none of its work. */
  outcome: 'success' | 'warning' | 'failure';
  meaning: string;
}

const VERIFY = 0x20;
/** Wraps the native commands of DESFire cards, whose every status starts with 91. */
const WRAPPING_CLASS = 0x90;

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

/** A memory chip answers a code with its error counter, which only the right code refills. */
function explainCounter([, , , p2, length]: Uint8Array, counter: number): StatusExplanation {
  if (counter === 0xff) return { outcome: 'success', meaning: 'Right code: the counter is full' };
  if (counter === 0x07 && p2 === 0 && length === 3) {
    return { outcome: 'success', meaning: 'Right code: 07 is the full counter of an SLE4442' };
  }
  return { outcome: 'warning', meaning: 'SW2 may be the error counter, where 00 means locked' };
}

/**
 * What a status word means as the answer to this command.
 * @example explainStatus(fromHex('FF 20 00 00 03 01 02 03'), 0x9000).outcome // 'warning'
 */
export function explainStatus(command: Uint8Array, sw: number): StatusExplanation {
  const [cla, ins] = command;
  if (cla === READER_CLASS && ins === VERIFY && sw >> 8 === OK >> 8) {
    return explainCounter(command, sw & 0xff);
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
