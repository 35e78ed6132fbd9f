import { toHex } from '@acr3901/codec';
import { gunzipSync, unzlibSync } from 'fflate';
import { malformed } from '../fields.js';

const LARGEST = 64 * 1024;
const ZLIB = 0x78;

const littleEndian = (word: number): number[] =>
  [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff);

function gzipTrailer(plain: Uint8Array): number[] {
  let crc = ~0;
  for (const byte of plain) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return [...littleEndian(~crc), ...littleEndian(plain.length)];
}

function zlibTrailer(plain: Uint8Array): number[] {
  let [low, high] = [1, 0];
  for (const byte of plain) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  return littleEndian((high << 16) | low).reverse();
}

/** Unpacks gzip or zlib data, and checks the checksum that fflate ignores. */
export function inflate(file: string, packed: Uint8Array): Uint8Array {
  const [unpack, trailer] =
    packed[0] === ZLIB ? [unzlibSync, zlibTrailer] : [gunzipSync, gzipTrailer];
  let plain: Uint8Array;
  try {
    plain = unpack(packed, { out: new Uint8Array(LARGEST + 1) });
  } catch {
    throw malformed(file, 'its compressed data cannot be unpacked');
  }
  if (plain.length > LARGEST) throw malformed(file, `it unpacks to more than ${LARGEST} bytes`);
  // Padding may follow the trailer.
  if (!toHex(packed).includes(toHex(trailer(plain)))) {
    throw malformed(file, 'its compressed data fails the checksum');
  }
  return plain.slice();
}
