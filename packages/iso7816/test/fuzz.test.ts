import * as iso from '@acr3901/iso7816';
import { byte, bytes, damage, damaged, outcome, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('T=1 ends, and sends only valid blocks, whatever the card answers', () => {
  const block = fc
    .oneof(
      fc.record({ kind: fc.constant('I'), ns: fc.nat(1), more: fc.boolean(), inf: bytes(0, 40) }),
      fc.record({ kind: fc.constant('R'), nr: fc.nat(1), error: fc.nat(2) }),
      fc.record({
        kind: fc.constant('S'),
        type: fc.constantFrom('RESYNCH', 'IFS', 'ABORT', 'WTX'),
        response: fc.boolean(),
        inf: bytes(0, 1),
      }),
    )
    .map((each) => iso.encodeT1Block(each));
  const answers = fc.array(fc.oneof(block, block, damaged(block)), { maxLength: 20 });
  fc.assert(
    fc.property(bytes(4, 40), answers, (apdu, blocks) => {
      const steps = new iso.T1Host({ ifsc: 32, crc: false }).exchange(apdu);
      const sent = [];
      outcome(() => {
        for (let step = steps.next(); !step.done; step = steps.next(blocks[sent.length - 1])) {
          // Three tries at a block, and three at a resynchronisation.
          expect(sent.push(step.value.block)).toBeLessThanOrEqual(blocks.length + 6);
        }
      });
      for (const each of sent) iso.decodeT1Block(each);
    }),
    runs(500),
  );
});

test('a PPS answer counts only if it is the echo or the default', () => {
  fc.assert(
    fc.property(fc.nat(1), byte, fc.boolean(), damage, (protocol, fiDi, echoes, spoil) => {
      const request = iso.encodePps(protocol, fiDi);
      const plain = Uint8Array.of(0xff, protocol, 0xff ^ protocol);
      const answer = spoil(echoes ? request : plain);
      const agreed = { [request.join()]: fiDi, [plain.join()]: 0x11 }[answer.join()];
      expect(iso.agreedFiDi(request, answer)).toBe(agreed);
    }),
    runs(1000),
  );
});
