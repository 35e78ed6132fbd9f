import { BLUETOOTH_COMMANDS } from '@acr3901/ccid';
import { concatBytes, splitBytes, toHex } from '@acr3901/codec';
import { GATT } from '@acr3901/types';
import type { CheckId } from './checks.js';
import { joinUnique, type Outcome, observed, plural, unobserved } from './finding.js';
import type { DiagnosticRun } from './run.js';
import type { CapturedFrame, Sniffer } from './sniffer.js';

const TIME_EXTENSION = 0x18;
const UNLISTED_ERROR = 0x9f;
const REPLIES: number[] = Object.values(BLUETOOTH_COMMANDS).map(({ reply }) => reply);

export const TRAFFIC_CHECKS: CheckId[] = [
  'encryption',
  'filler',
  'packets',
  'error-frames',
  'other-frames',
  'time-extension',
];

const isError = ({ type, length }: CapturedFrame): boolean => type >= 0x80 && length === 1;

/** Such as `encrypted: 14, 15; plain: 12`. */
function typesOf(frames: CapturedFrame[]): string {
  const group = (name: string, encrypted: boolean): string[] => {
    const types = frames.filter((frame) => frame.encrypted === encrypted).map(({ type }) => type);
    return types.length > 0
      ? [`${name}: ${joinUnique(types.map((type) => toHex([type])).sort())}`]
      : [];
  };
  return [...group('encrypted', true), ...group('plain', false)].join('; ');
}

/** A message that we do not know may hold anything, so only its length is shown. */
export function evaluateStatuses({ statuses }: Sniffer): Outcome {
  const bytes = concatBytes(...statuses);
  if (bytes.length === 0) return observed(true, 'none came');
  const messages = splitBytes(bytes, 2).map((message) => toHex(message, ' '));
  if (!messages.every((message) => /^50 ..$/.test(message)))
    return observed(false, `${plural(bytes.length, 'byte')} in another format`);
  return observed(
    messages.every((message) => /0[234]$/.test(message)),
    joinUnique(messages),
  );
}

/** Records what the Bluetooth frames of all the probes show, taken together. */
export function evaluateTraffic(run: DiagnosticRun, { frames, packetSizes }: Sniffer): void {
  const evaluate = (
    check: CheckId,
    among: CapturedFrame[],
    agrees: (frame: CapturedFrame) => boolean,
    show: (frames: CapturedFrame[]) => string,
    ifNone: Outcome,
  ): void =>
    run.record(check, among.length > 0 ? observed(among.every(agrees), show(among)) : ifNone);
  const noReply = unobserved('no command succeeded after the handshake');
  const replies = frames.filter(({ type, inSession }) => inSession && REPLIES.includes(type));

  evaluate('encryption', replies, ({ encrypted }) => encrypted, typesOf, noReply);
  evaluate(
    'filler',
    replies.filter(({ padding }) => padding),
    ({ padding }) => padding === 'FF',
    (among) => `filled with ${joinUnique(among.map(({ padding }) => `${padding}`))}`,
    noReply,
  );
  evaluate(
    'error-frames',
    frames.filter(isError),
    ({ type }) => type === UNLISTED_ERROR || REPLIES.includes(type & 0x7f),
    typesOf,
    unobserved('take the card out'),
  );
  evaluate(
    'time-extension',
    frames.filter(({ type }) => type === TIME_EXTENSION),
    ({ length }) => length === 2,
    (among) =>
      `${typesOf(among)}, with ${joinUnique(among.map(({ length }) => plural(length, 'byte')))}`,
    unobserved('no command was slow enough'),
  );
  if (frames.length === 0) return;
  evaluate(
    'other-frames',
    frames.filter((frame) => !isError(frame) && ![...REPLIES, TIME_EXTENSION].includes(frame.type)),
    () => false,
    typesOf,
    observed(true, 'none came'),
  );
  const largest = packetSizes.reduce((a, b) => Math.max(a, b), 0);
  run.record('packets', observed(largest <= GATT.packetSize, `the largest held ${largest} bytes`));
}
