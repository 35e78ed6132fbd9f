import { BLUETOOTH_COMMANDS } from '@acr3901/ccid';
import { concatBytes, splitBytes, toHex } from '@acr3901/codec';
import { GATT } from '@acr3901/types';
import type { Examination } from './examination.js';
import { counted, distinct, judged, type Outcome, unobserved } from './finding.js';
import type { Point } from './points.js';
import type { SeenFrame, Tap } from './tap.js';

const TIME_EXTENSION = 0x18;
const UNLISTED_ERROR = 0x9f;
const REPLIES: number[] = Object.values(BLUETOOTH_COMMANDS).map(({ reply }) => reply);

export const TRAFFIC_POINTS: Point[] = [
  'encryption',
  'filler',
  'packets',
  'error-frames',
  'other-frames',
  'time-extension',
];

const isError = ({ type, length }: SeenFrame): boolean => type >= 0x80 && length === 1;

/** Such as `encrypted: 14, 15; plain: 12`. */
function typesOf(frames: SeenFrame[]): string {
  const group = (name: string, encrypted: boolean): string[] => {
    const types = frames.filter((frame) => frame.encrypted === encrypted).map(({ type }) => type);
    return types.length > 0
      ? [`${name}: ${distinct(types.map((type) => toHex([type])).sort())}`]
      : [];
  };
  return [...group('encrypted', true), ...group('plain', false)].join('; ');
}

/** A message that we do not know may hold anything, so only its length is shown. */
export function judgeStatuses({ statuses }: Tap): Outcome {
  const bytes = concatBytes(...statuses);
  if (bytes.length === 0) return judged(true, 'none came');
  const messages = splitBytes(bytes, 2).map((message) => toHex(message, ' '));
  if (!messages.every((message) => /^50 ..$/.test(message)))
    return judged(false, `${counted(bytes.length, 'byte')} in another format`);
  return judged(
    messages.every((message) => /0[234]$/.test(message)),
    distinct(messages),
  );
}

/** Records what the Bluetooth frames of all the probes show, taken together. */
export function judgeTraffic(exam: Examination, { frames, packetSizes }: Tap): void {
  const judge = (
    point: Point,
    among: SeenFrame[],
    agrees: (frame: SeenFrame) => boolean,
    show: (frames: SeenFrame[]) => string,
    ifNone: Outcome,
  ): void =>
    exam.record(point, among.length > 0 ? judged(among.every(agrees), show(among)) : ifNone);
  const noReply = unobserved('no command succeeded after the handshake');
  const replies = frames.filter(({ type, inSession }) => inSession && REPLIES.includes(type));

  judge('encryption', replies, ({ encrypted }) => encrypted, typesOf, noReply);
  judge(
    'filler',
    replies.filter(({ filler }) => filler),
    ({ filler }) => filler === 'FF',
    (among) => `filled with ${distinct(among.map(({ filler }) => `${filler}`))}`,
    noReply,
  );
  judge(
    'error-frames',
    frames.filter(isError),
    ({ type }) => type === UNLISTED_ERROR || REPLIES.includes(type & 0x7f),
    typesOf,
    unobserved('take the card out'),
  );
  judge(
    'time-extension',
    frames.filter(({ type }) => type === TIME_EXTENSION),
    ({ length }) => length === 2,
    (among) =>
      `${typesOf(among)}, with ${distinct(among.map(({ length }) => counted(length, 'byte')))}`,
    unobserved('no command was slow enough'),
  );
  if (frames.length === 0) return;
  judge(
    'other-frames',
    frames.filter((frame) => !isError(frame) && ![...REPLIES, TIME_EXTENSION].includes(frame.type)),
    () => false,
    typesOf,
    judged(true, 'none came'),
  );
  const largest = packetSizes.reduce((a, b) => Math.max(a, b), 0);
  exam.record('packets', judged(largest <= GATT.packetSize, `the largest held ${largest} bytes`));
}
