import { bytes, damage, damaged, outcome, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printable } from '../src/text.js';
import * as wire from '../src/wire.js';

test('a relay message that is accepted encodes to the same bytes', () => {
  const message = fc
    .record({
      type: fc.constantFrom(
        'ping',
        'read',
        'write',
        'connected',
        'value',
        'notification',
        'closed',
      ),
      link: fc.nat(2 ** 32 - 1),
      subject: fc.constantFrom('link', 'link', 'response', 'battery', 'serial'),
      payload: fc.oneof(bytes(0, 1), bytes(0, 30)),
    })
    .map(wire.encodeMessage);
  let accepted = 0;
  fc.assert(
    fc.property(fc.oneof(message, damaged(message)), fc.boolean(), (input, fromServer) => {
      const decoded = outcome(() =>
        wire.decodeMessage(input.slice().buffer, fromServer ? 'server' : 'forwarder'),
      );
      if (decoded instanceof Error) return;
      accepted++;
      expect(wire.encodeMessage(decoded)).toEqual(input);
    }),
    runs(2000),
  );
  expect(accepted).toBeGreaterThan(100);
});

test("a relayed reader's identity fits a message, and holds no control character", () => {
  const text = fc.string({ unit: 'binary', minLength: 1, maxLength: 150, size: 'max' });
  fc.assert(
    fc.property(text, text, damage, (id, name, spoil) => {
      const payload = wire.encodeIdentity({ id, name });
      expect(payload.length).toBeLessThanOrEqual(wire.MAX_PAYLOAD);
      expect(printable(id).startsWith(wire.decodeIdentity(payload).id)).toBe(true);
      const other = outcome(() => wire.decodeIdentity(spoil(payload)));
      if (!(other instanceof Error))
        expect(other.id + other.name).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
    }),
    runs(200),
  );
});
