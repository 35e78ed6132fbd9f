import { splitBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

/** A part of an APDU. `position` is Bluetooth's Param, and USB's level or chain parameter. */
export interface ChainPart {
  position: number;
  data: Uint8Array;
}

enum Position {
  Whole = 0x00,
  First = 0x01,
  Last = 0x02,
  Middle = 0x03,
  Next = 0x10,
}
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
      remedy: 'Connect to the card again, and check its state before you repeat the command.',
    });
  };
  const parts = splitBytes(apdu, partSize);
  const last = parts.pop() ?? apdu;
  for (const [i, data] of parts.entries()) {
    expect(
      (yield { position: i ? Position.Middle : Position.First, data }).position === Position.Next,
    );
  }
  let reply = yield { position: parts.length > 0 ? Position.Last : Position.Whole, data: last };
  expect(reply.position === Position.Whole || reply.position === Position.First);
  const response = [...reply.data];
  while (reply.position === Position.First || reply.position === Position.Middle) {
    reply = yield { position: Position.Next, data: new Uint8Array() };
    for (const byte of reply.data) response.push(byte);
    // A middle part must bring data, or the size limit would bound nothing.
    expect(
      reply.position === Position.Middle
        ? reply.data.length > 0
        : reply.position === Position.Last || reply.position === Position.Whole,
    );
    expect(response.length <= MAX_RESPONSE);
  }
  return new Uint8Array(response);
}
