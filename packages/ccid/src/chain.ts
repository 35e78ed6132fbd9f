import { splitBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

/** A part of an APDU. `position` is Bluetooth's Param, and USB's level or chain parameter. */
export interface ChainPart {
  position: number;
  data: Uint8Array;
}

const WHOLE = 0x00;
const FIRST = 0x01;
const LAST = 0x02;
const MIDDLE = 0x03;
const NEXT = 0x10;
const MAX_RESPONSE = 65538;

/**
 * One APDU in parts, the same in both dialects. Yields each part to send; resume it with the
 * reader's. Returns the whole response.
 */
export function* chainApdu(
  apdu: Uint8Array,
  partSize: number,
): Generator<ChainPart, Uint8Array, ChainPart> {
  const expect = (inOrder: boolean): void => {
    if (inOrder) return;
    throw new Acr3901Error('PROTOCOL', 'A chained APDU is out of order or too long.', {
      outcomeUnknown: true,
    });
  };
  const parts = splitBytes(apdu, partSize);
  const last = parts.pop() ?? apdu;
  for (const [i, data] of parts.entries()) {
    expect((yield { position: i ? MIDDLE : FIRST, data }).position === NEXT);
  }
  let reply = yield { position: parts.length > 0 ? LAST : WHOLE, data: last };
  expect(reply.position === WHOLE || reply.position === FIRST);
  const response = [...reply.data];
  while (reply.position === FIRST || reply.position === MIDDLE) {
    reply = yield { position: NEXT, data: new Uint8Array() };
    for (const byte of reply.data) response.push(byte);
    // A middle part must bring data, or the size limit would bound nothing.
    expect(
      reply.position === MIDDLE
        ? reply.data.length > 0
        : reply.position === LAST || reply.position === WHOLE,
    );
    expect(response.length <= MAX_RESPONSE);
  }
  return new Uint8Array(response);
}
