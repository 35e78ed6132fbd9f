import * as codec from '@acr3901/codec';
import { concatBytes } from '@acr3901/codec';
import {
  byte,
  bytes,
  cut,
  damaged,
  outcome,
  pieceSizes,
  runs,
} from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const joined = (part) => fc.array(part, { maxLength: 5 }).map((parts) => concatBytes(...parts));

test('a damaged stream gives the same frames wherever it is cut', () => {
  const frame = fc.record({ type: byte, payload: bytes(0, 60) }).map(codec.encodeFrame);
  fc.assert(
    fc.property(damaged(joined(frame)), pieceSizes, (stream, sizes) => {
      const assembler = new codec.FrameAssembler();
      const frames = cut(stream, sizes).flatMap((piece) => assembler.push(piece));
      expect(frames).toEqual(new codec.FrameAssembler().push(stream));
      const taken = concatBytes(...frames);
      expect(taken).toEqual(stream.subarray(0, taken.length));
    }),
    runs(300),
  );
});

test('a damaged CCID message has the same outcome wherever it is cut', () => {
  const message = bytes(0, 80).map((data) =>
    codec.encodeCcidMessage({ type: 0x80, slot: 0, seq: 1, specific: [0, 0, 0], data }),
  );
  const first = (pieces) => {
    const assembler = new codec.CcidAssembler(271);
    return outcome(() =>
      pieces.reduce((found, piece) => found ?? assembler.push(piece), undefined),
    );
  };
  fc.assert(
    fc.property(damaged(message), pieceSizes, (stream, sizes) => {
      expect(first(cut(stream, sizes))).toEqual(first([stream]));
    }),
    runs(300),
  );
});
