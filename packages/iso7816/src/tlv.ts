import { toBytes, toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

/** A BER-TLV object. */
export interface Tlv {
  /** The tag's bytes as one number, such as 0x9F38. */
  tag: number;
  value: Uint8Array;
  /** The parsed value, if the tag is constructed. */
  children?: Tlv[];
}

export type TlvInput =
  { tag: number; value: Uint8Array | string } | { tag: number; children: TlvInput[] };

const MAX_DEPTH = 32;

function parseLevel(bytes: Uint8Array, base: number, depth: number): Tlv[] {
  const objects: Tlv[] = [];
  let at = 0;
  const refuse = (fault: string): never => {
    throw new Acr3901Error('PROTOCOL', `Bad BER-TLV at byte ${base + at}: ${fault}.`);
  };
  const next = (): number => (at < bytes.length ? bytes[at++] : refuse('the data ends early'));
  if (depth > MAX_DEPTH) refuse(`more than ${MAX_DEPTH} levels`);

  while (at < bytes.length) {
    const lead = next();
    // ISO 7816-4 allows these as filler between objects.
    if (lead === 0x00 || lead === 0xff) continue;
    let tag = lead;
    for (let more = (lead & 0x1f) === 0x1f; more; more = tag % 256 >= 0x80) {
      if (tag > 0xffffff) refuse('a tag of more than four bytes');
      tag = tag * 256 + next();
    }
    let length = next();
    if (length === 0x80 || length > 0x84) refuse('an indefinite or oversized length');
    if (length > 0x80) {
      let digits = length - 0x80;
      for (length = 0; digits > 0; digits--) length = length * 256 + next();
    }
    if (length > bytes.length - at) refuse(`${length} bytes announced, ${bytes.length - at} left`);
    const value = bytes.slice(at, at + length);
    objects.push(
      lead & 0x20
        ? { tag, value, children: parseLevel(value, base + at, depth + 1) }
        : { tag, value },
    );
    at += length;
  }
  return objects;
}

/**
 * Parses a run of BER-TLV objects, or throws `PROTOCOL` with the offset of the fault.
 * @example parseTlv('6F 04 84 02 3F 00')[0].children
 */
export function parseTlv(bytes: Uint8Array | string): Tlv[] {
  return parseLevel(toBytes(bytes), 0, 0);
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
  if (bytes[0] === 0xff || bytes.some((byte, i) => continues(byte, i) !== i < bytes.length - 1)) {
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
