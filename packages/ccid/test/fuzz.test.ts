import * as ccid from '@acr3901/ccid';
import { concatBytes, fromHex } from '@acr3901/codec';
import {
  bytes,
  cut,
  damaged,
  outcome,
  runs,
  survivesAnyBytes,
} from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('status events are the same wherever they are cut', () => {
  const events = { 2: 'removed', 3: 'inserted', 4: 'sleep' };
  fc.assert(
    fc.property(fc.array(fc.nat(6)), fc.array(fc.nat(3)), (codes, sizes) => {
      const decoder = new ccid.StatusDecoder();
      const stream = Uint8Array.from(codes.flatMap((code) => [0x50, code]));
      expect(cut(stream, sizes).flatMap((piece) => decoder.push(piece))).toEqual(
        codes.flatMap((code) => events[code] ?? []),
      );
    }),
    runs(300),
  );
});

test.each(Object.keys(ccid.escapes))('the reply to the escape %s is read or refused', (name) => {
  const argument = { rewriteMasterKey: new Uint8Array(32), setTxPower: 0, setSleepTime: 60 }[name];
  const { body, decode } = ccid.escapes[name](argument);
  const reply = bytes(0, 17).map((data) => concatBytes([body[0] | 0x80, data.length], data));
  fc.assert(
    fc.property(fc.oneof(reply, damaged(reply)), (input) => {
      if (outcome(() => decode(input)) instanceof Error) return;
      expect([input[0], input[1]]).toEqual([body[0] | 0x80, input.length - 2]);
    }),
    runs(300),
  );
});

test('any firmware text gives a verdict on its features', () =>
  survivesAnyBytes(
    (input) => expect(ccid.firmwareFeatures(ccid.decodeText(input)).apdu2).toBeTypeOf('boolean'),
    fc.constant(new TextEncoder().encode('V1.23')),
  ));

test('a chained reply is refused, or is all of its parts in order', () => {
  const part = fc.record({ position: fc.constantFrom(0, 1, 2, 3, 3, 0x10, 7), data: bytes(0, 5) });
  fc.assert(
    fc.property(bytes(1, 12), fc.array(part), (apdu, parts) => {
      const steps = ccid.chainApdu(apdu, 8);
      const given = [];
      const response = outcome(() => {
        for (let step = steps.next(); ; step = steps.next(given.at(-1))) {
          if (step.done) return step.value;
          given.push(parts[given.length] ?? { position: 2, data: fromHex('9000') });
        }
      });
      if (response instanceof Error) return;
      const answered = given.slice(apdu.length > 8 ? 1 : 0);
      expect(answered.map(({ position }) => position).join('')).toMatch(/^(0|13*[02])$/);
      expect(response).toEqual(concatBytes(...answered.map(({ data }) => data)));
    }),
    runs(2000),
  );
});
