import { concatBytes, decodeUtf8 } from '@acr3901/codec';
import { Acr3901Error, type ErrorCode } from '@acr3901/types';
import { encodeWithin, printable } from './text.js';

const VERSION = 1;
const HEADER = 7;
/** The largest GATT value. */
export const MAX_PAYLOAD = 512;
/** The largest message of the wire format. Give it to a `ws` server as `maxPayload`. */
export const MAX_MESSAGE_SIZE: number = HEADER + MAX_PAYLOAD;

// Position in these lists is the value on the wire. They may only grow.
const SUBJECTS = [
  'link',
  'response',
  'status',
  'battery',
  'firmware',
  'serial',
  'model',
  'manufacturer',
] as const;
/** A forwarder cannot claim a code, such as AUTH_FAILED, that only the reader's answer may give. */
const FAILURES: readonly ErrorCode[] = [
  'DISCONNECTED',
  'NOT_FOUND',
  'UNAVAILABLE',
  'UNSUPPORTED',
  'TIMEOUT',
];

export type Subject = (typeof SUBJECTS)[number];
export type Side = 'server' | 'forwarder';

interface Rule {
  code: number;
  from?: Side;
  subjects: readonly Subject[];
  size: [min: number, max: number];
}

const LINK = SUBJECTS.slice(0, 1);
const NOTIFYING = SUBJECTS.slice(1, 4);
const READABLE = SUBJECTS.slice(3);

const RULES = {
  ping: { code: 0x00, subjects: LINK, size: [0, 0] },
  pong: { code: 0x01, subjects: LINK, size: [0, 0] },
  connect: { code: 0x10, from: 'server', subjects: LINK, size: [0, 0] },
  read: { code: 0x11, from: 'server', subjects: READABLE, size: [0, 0] },
  subscribe: { code: 0x12, from: 'server', subjects: NOTIFYING, size: [0, 0] },
  write: { code: 0x13, from: 'server', subjects: LINK, size: [1, MAX_PAYLOAD] },
  close: { code: 0x14, from: 'server', subjects: LINK, size: [0, 0] },
  connected: { code: 0x20, from: 'forwarder', subjects: LINK, size: [1, MAX_PAYLOAD] },
  value: { code: 0x21, from: 'forwarder', subjects: READABLE, size: [0, MAX_PAYLOAD] },
  subscribed: { code: 0x22, from: 'forwarder', subjects: NOTIFYING, size: [0, 0] },
  notification: { code: 0x23, from: 'forwarder', subjects: NOTIFYING, size: [0, MAX_PAYLOAD] },
  closed: { code: 0x24, from: 'forwarder', subjects: LINK, size: [1, 1] },
  readFailed: { code: 0x25, from: 'forwarder', subjects: READABLE, size: [1, 1] },
  subscribeFailed: { code: 0x26, from: 'forwarder', subjects: NOTIFYING, size: [1, 1] },
} satisfies Record<string, Rule>;

export type MessageType = keyof typeof RULES;

const TYPES = new Map(Object.entries(RULES).map(([type, { code }]) => [code, type as MessageType]));

export interface Message {
  type: MessageType;
  /** Counts the links of one socket from 1, so that a late message cannot reach the next link. */
  link: number;
  subject: Subject;
  payload: Uint8Array;
}

export type Outgoing = Pick<Message, 'type' | 'link'> & Partial<Message>;

export const violation = (fault: string): Acr3901Error =>
  new Acr3901Error('PROTOCOL', `The relay closed because it received ${fault}.`);

export function encodeMessage({ type, link, subject = 'link', payload }: Outgoing): Uint8Array {
  const number = [link >>> 24, link >>> 16, link >>> 8, link];
  return concatBytes(
    [VERSION, RULES[type].code, ...number, SUBJECTS.indexOf(subject)],
    payload ?? [],
  );
}

export function decodeMessage(data: unknown, sender: Side): Message {
  // Not instanceof, which fails for a buffer from another frame or VM context.
  if (Object.prototype.toString.call(data) !== '[object ArrayBuffer]') {
    throw violation('a message that is not binary');
  }
  const bytes = new Uint8Array(data as ArrayBuffer);
  if (bytes.length > 0 && bytes[0] !== VERSION) {
    throw new Acr3901Error(
      'UNSUPPORTED',
      `Relay format ${bytes[0]} was received where ${VERSION} is spoken. Update the older side.`,
    );
  }
  if (bytes.length < HEADER) throw violation('a message without a whole header');
  const type = TYPES.get(bytes[1]);
  if (!type) throw violation('a message of an unknown type');
  const { from = sender, subjects, size }: Rule = RULES[type];
  const subject = SUBJECTS[bytes[6]];
  const payload = bytes.subarray(HEADER);
  if (from !== sender) throw violation(`a "${type}" message from the ${sender}`);
  if (!subjects.includes(subject)) throw violation(`a "${type}" message with a wrong subject`);
  if (payload.length < size[0] || payload.length > size[1]) {
    throw violation(`a "${type}" message of ${bytes.length} bytes`);
  }
  return { type, link: new DataView(bytes.buffer).getUint32(2), subject, payload };
}

export function encodeFailure(error: unknown): Uint8Array {
  const code = error instanceof Acr3901Error ? error.code : 'DISCONNECTED';
  return Uint8Array.of(Math.max(0, FAILURES.indexOf(code)));
}

export const decodeFailure = ([index]: Uint8Array): ErrorCode => FAILURES[index] ?? FAILURES[0];

export interface Identity {
  id: string;
  name?: string;
}

/** Two texts, each of at most 255 bytes, with a zero byte between them. */
export function encodeIdentity({ id, name }: Identity): Uint8Array {
  const field = (text: string): Uint8Array => encodeWithin(printable(text), 255);
  return concatBytes(field(id), [0], field(name ?? ''));
}

export function decodeIdentity(payload: Uint8Array): Identity {
  const fields = decodeUtf8(payload).split('\0').map(printable);
  if (fields.length !== 2 || !fields[0]) throw violation('a malformed reader identity');
  return { id: fields[0], name: fields[1] || undefined };
}
