import { toBytes, toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

/** A BER-TLV object. */
export interface Tlv {
  /** The tag's bytes as one number, such as 0x9F38. */
  tag: number;
  value: Uint8Array;
  /** The parsed value, if the tag is constructed and the value is TLV. */
  children?: Tlv[];
}

export type TlvInput =
  { tag: number; value: Uint8Array | string } | { tag: number; children: TlvInput[] };

export interface TlvOptions {
  /** Reads FF as the start of a tag, such as FF21, and as filler only at the end. */
  ffTags?: boolean;
  /** Reads one level, for formats whose constructed tags hold plain bytes. */
  flat?: boolean;
}

/** Returned, not thrown: under a constructed tag a fault is common, and no error. */
interface Fault {
  at: number;
  problem: string;
}

interface Header {
  tag: number;
  start: number;
  end: number;
}

const MAX_DEPTH = 32;

const badTlv = ({ at, problem }: Fault): Acr3901Error =>
  new Acr3901Error('PROTOCOL', `Bad BER-TLV at byte ${at}: ${problem}.`);

/** Reads the tag and length at `from`, and says where the value lies. */
function readHeader(bytes: Uint8Array, from: number): Header | Fault {
  const cutOff = { at: bytes.length, problem: 'the data ends early' };
  let at = from;
  let tag = bytes[at++];
  for (let more = (tag & 0x1f) === 0x1f; more; more = tag % 256 >= 0x80) {
    if (tag > 0xffffff) return { at, problem: 'a tag of more than four bytes' };
    if (at === bytes.length) return cutOff;
    tag = tag * 256 + bytes[at++];
  }
  if (at === bytes.length) return cutOff;
  let length = bytes[at++];
  if (length === 0x80 || length > 0x84) return { at, problem: 'an indefinite or oversized length' };
  if (length > 0x80) {
    const digits = bytes.subarray(at, at + length - 0x80);
    at += length - 0x80;
    if (at > bytes.length) return cutOff;
    length = digits.reduce((sum, digit) => sum * 256 + digit, 0);
  }
  const left = bytes.length - at;
  if (length > left) return { at, problem: `${length} bytes announced, ${left} left` };
  return { tag, start: at, end: at + length };
}

function parseLevel(
  bytes: Uint8Array,
  options: TlvOptions,
  base: number,
  depth: number,
): Tlv[] | Fault {
  if (depth > MAX_DEPTH) throw badTlv({ at: base, problem: `more than ${MAX_DEPTH} levels` });
  let padding = bytes.length;
  while (bytes[padding - 1] === 0xff) padding--;

  const objects: Tlv[] = [];
  for (let at = 0; at < padding; ) {
    const lead = bytes[at];
    // ISO 7816-4 allows these as filler between objects.
    if (lead === 0x00 || (lead === 0xff && !options.ffTags)) {
      at++;
      continue;
    }
    const header = readHeader(bytes, at);
    if ('problem' in header) return header;
    const { tag, start, end } = header;
    const value = bytes.slice(start, end);
    const inner =
      lead & 0x20 && !options.flat && parseLevel(value, options, base + start, depth + 1);
    objects.push(Array.isArray(inner) ? { tag, value, children: inner } : { tag, value });
    at = end;
  }
  return objects;
}

/**
 * Parses a run of BER-TLV objects, or throws `PROTOCOL` with the offset of the fault. Real cards put
 * plain bytes under constructed tags, so such an object keeps its value and has no `children`.
 * 00 and FF between objects are skipped. Data that is cut off, more than 32 levels, a tag over
 * 4 bytes and an indefinite length are faults.
 * @example parseTlv('6F 04 84 02 3F 00')[0].children
 */
export function parseTlv(bytes: Uint8Array | string, options: TlvOptions = {}): Tlv[] {
  const objects = parseLevel(toBytes(bytes), options, 0, 0);
  if (Array.isArray(objects)) return objects;
  throw badTlv(objects);
}

function bigEndian(value: number): number[] {
  return value < 256 ? [value] : [...bigEndian(Math.floor(value / 256)), value % 256];
}

function encodeTag(tag: number): number[] {
  if (!Number.isInteger(tag) || tag < 1 || tag > 0xffffffff) {
    throw new Acr3901Error('INVALID_ARGUMENT', `A tag has one to four bytes; ${tag} does not.`);
  }
  const bytes = bigEndian(tag);
  const continues = (byte: number, i: number): boolean =>
    i ? byte >= 0x80 : (byte & 0x1f) === 0x1f;
  if (bytes.some((byte, i) => continues(byte, i) !== i < bytes.length - 1)) {
    throw new Acr3901Error('INVALID_ARGUMENT', `${toHex(bytes)} is not a BER-TLV tag.`);
  }
  return bytes;
}

/** Encodes objects with the shortest lengths. Where there are `children`, they are the value. */
export function encodeTlv(objects: readonly TlvInput[]): Uint8Array {
  const parts = objects.flatMap((object) => {
    const { children, value } = object as Partial<Tlv>;
    const body = children ? encodeTlv(children) : toBytes(value ?? '');
    const digits = bigEndian(body.length);
    const length = body.length < 0x80 ? digits : [0x80 + digits.length, ...digits];
    return [encodeTag(object.tag), length, body];
  });
  // Not concatBytes: there may be more parts than a call takes arguments.
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** The first object with this tag, searching depth first. */
export function findTlv(objects: readonly Tlv[], tag: number): Tlv | undefined {
  for (const object of objects) {
    const found = object.tag === tag ? object : findTlv(object.children ?? [], tag);
    if (found) return found;
  }
  return undefined;
}
