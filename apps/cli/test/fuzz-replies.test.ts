import { fromHex } from '@acr3901/codec';
import * as iso from '@acr3901/iso7816';
import { damaged, outcome, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeAnswer } from '../src/commands/shell/replies.js';

test('damaged TLV that parses means the same once encoded, and the shell shows it as text', () => {
  const sound = fromHex('6F 81 13 84 02 3F00 A5 0D 5F2D 02 656E BF0C 05 9F4D 02 0B0A');
  const meaning = (objects) =>
    objects.map(({ tag, value, children }) => [tag, children ? meaning(children) : value]);
  fc.assert(
    fc.property(damaged(fc.constant(sound)), (data) => {
      const { lines } = describeAnswer(fromHex('00A40400'), { data, sw: '9000', meaning: '' });
      expect(lines.map(({ text }) => text).join('')).not.toMatch(/\p{Cc}/u);
      const objects = outcome(() => iso.parseTlv(data));
      if (objects instanceof Error) return;
      expect(meaning(iso.parseTlv(iso.encodeTlv(objects)))).toEqual(meaning(objects));
    }),
    runs(1000),
  );
});
