import { concatBytes, equalBytes, xorChecksum } from '@acr3901/codec';

function withChecksum(...bytes: number[]): Uint8Array {
  return concatBytes(bytes, [xorChecksum(Uint8Array.from(bytes))]);
}

/** The request that asks a card for a protocol and a Fi/Di byte. */
export function encodePps(protocol: number, fiDi: number): Uint8Array {
  return withChecksum(0xff, 0x10 | protocol, fiDi);
}

/** The Fi/Di byte that the card agreed to, or undefined if it must be reset. */
export function agreedFiDi(request: Uint8Array, response: Uint8Array): number | undefined {
  if (equalBytes(request, response)) return request[2];
  // The same protocol without PPS1 means the default speed.
  return equalBytes(withChecksum(0xff, request[1] & 15), response) ? 0x11 : undefined;
}
