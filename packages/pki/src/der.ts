import { decodeUtf8, encodeUtf8, equalBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
// Version 4 needs a TextDecoder as it loads, which React Native lacks.
import {
  Boolean as AsnBoolean,
  type AsnType,
  BitString,
  Constructed,
  fromBER,
  Integer,
  ObjectIdentifier,
  Sequence,
} from 'asn1js';

/** Runs a parser, and turns whatever it trips over into one error that names `what` was expected. */
export function parsing<Result>(what: string, bytes: Uint8Array, parse: () => Result): Result {
  checkBytes(what, bytes);
  try {
    return parse();
  } catch (cause) {
    if (cause instanceof Acr3901Error) throw cause;
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      `The ${what} cannot be read: ${(cause as Error).message}.`,
      { cause, reason: 'malformed' },
    );
  }
}

export function checkBytes(what: string, bytes: Uint8Array | undefined): asserts bytes {
  // Not `instanceof`: Jest and frames have a Uint8Array of their own.
  if (!ArrayBuffer.isView(bytes))
    throw new Acr3901Error('INVALID_ARGUMENT', `The ${what} must be a Uint8Array.`);
}

/** By tag, whether a content is well formed. asn1js makes the best of one that is not. */
const CONTENT_RULES: Record<number, (content: Uint8Array) => boolean> = {
  // INTEGER, with no needless byte in front
  0x02: ([first, second]) =>
    first !== undefined && !(first === 0 && second < 0x80) && !(first === 0xff && second >= 0x80),
  // NULL
  0x05: ({ length }) => length === 0,
  // OBJECT IDENTIFIER, whose numbers end, and have no zeros in front
  0x06: (bytes) =>
    bytes[bytes.length - 1] < 0x80 &&
    bytes.every((byte, i) => byte !== 0x80 || bytes[i - 1] >= 0x80),
  // UTF8String
  0x0c: (bytes) => equalBytes(encodeUtf8(decodeUtf8(bytes)), bytes),
  // BMPString
  0x1e: ({ length }) => length % 2 === 0,
};

/** asn1js reads BER, in which one value has many encodings. */
function checkDer(node: AsnType): void {
  const { idBlock, lenBlock, blockLength } = node;
  const shortest = lenBlock.length < 0x80 ? 1 : lenBlock.length < 0x100 ? 2 : 3;
  const isDer =
    !lenBlock.isIndefiniteForm &&
    lenBlock.blockLength === shortest &&
    blockLength === idBlock.blockLength + lenBlock.blockLength + lenBlock.length;
  if (!isDer || idBlock.blockLength > 1) throw new Error('it is not in DER');
  if (node instanceof Constructed !== idBlock.isConstructed) throw new Error('it is not in DER');
  if (node instanceof Constructed) node.valueBlock.value.forEach(checkDer);
  else if (CONTENT_RULES[encodingOf(node)[0]]?.(contentOf(node)) === false)
    throw new Error('a value is malformed');
}

/** The value that `bytes` start with. */
export function decodeFirst(bytes: Uint8Array): AsnType {
  const { offset, result } = fromBER(new Uint8Array(bytes), {
    parseEmbedded: false,
    maxContentLength: 0xffff,
  });
  if (offset < 0) throw new Error('it is cut off, or not in DER');
  checkDer(result);
  return result;
}

/** The one value that `bytes` hold. */
export function decode(bytes: Uint8Array): AsnType {
  const node = decodeFirst(bytes);
  if (node.blockLength !== bytes.length) throw new Error('bytes follow its end');
  return node;
}

export const encodingOf = (node: AsnType): Uint8Array => node.valueBeforeDecodeView;

export const contentOf = (node: AsnType): Uint8Array =>
  encodingOf(node).subarray(node.idBlock.blockLength + node.lenBlock.blockLength);

export const tagOf = (node: AsnType | undefined): number | undefined => node && encodingOf(node)[0];

export function expectType<Type>(
  node: AsnType | undefined,
  type: { new (): Type; NAME: string },
): Type {
  // A subclass is another type: ENUMERATED is one of INTEGER.
  if (node?.constructor === type) return node as Type;
  throw new Error(`a field is no ${type.NAME}`);
}

/** The members of a sequence that must have from `min` to `max` of them. */
export function membersOf(node: AsnType | undefined, min = 0, max = Infinity): AsnType[] {
  const members = expectType(node, Sequence).valueBlock.value;
  if (members.length < min || members.length > max)
    throw new Error('a SEQUENCE has the wrong number of fields');
  return [...members];
}

/** The value inside an explicit tag. */
export const innerOf = (node: AsnType): AsnType => decode(contentOf(node));

export const oidOf = (node: AsnType | undefined): string =>
  expectType(node, ObjectIdentifier).getValue();

export function booleanOf(node: AsnType | undefined): boolean {
  const content = contentOf(expectType(node, AsnBoolean));
  if (content.length !== 1) throw new Error('a BOOLEAN is not one byte');
  return content[0] > 0;
}

/** The bytes of a bit string that must fill them. */
export function octetsOf(node: AsnType | undefined): Uint8Array {
  const content = contentOf(expectType(node, BitString));
  if (content[0] !== 0) throw new Error('a BIT STRING is not whole bytes');
  return content.subarray(1);
}

/** The bytes of an integer that must not be negative, without the zero in front. */
export function unsignedOf(node: AsnType | undefined): Uint8Array {
  const content = contentOf(expectType(node, Integer));
  if (content[0] >= 0x80) throw new Error('an INTEGER is negative');
  return content[0] === 0 ? content.subarray(1) : content;
}
