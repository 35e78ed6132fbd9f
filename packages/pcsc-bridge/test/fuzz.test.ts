import { EventEmitter } from 'node:events';
import { concatBytes } from '@acr3901/codec';
import { bytes, cut, pieceSizes, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VpcdLink } from '../src/vpcd.js';

test('vpcd requests are the same wherever they are cut', async () => {
  const controls = { 0: 'off', 1: 'on', 2: 'reset', 4: 'atr' };
  const bodies = fc.array(fc.oneof(bytes(0, 1), bytes(0, 300)), { maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(bodies, pieceSizes, async (sent, sizes) => {
      const socket = Object.assign(new EventEmitter(), { setNoDelay() {} });
      const link = new VpcdLink(socket);
      const reading = (async () => {
        for (const body of sent) expect(await link.next()).toEqual(controls[body.join()] ?? body);
      })();
      const stream = concatBytes(
        ...sent.flatMap((body) => [[body.length >> 8, body.length], body]),
      );
      for (const piece of cut(stream, sizes)) await socket.emit('data', piece);
      await reading;
    }),
    runs(200),
  );
});
