import * as codec from '@acr3901/codec';
import { concatBytes, fromHex } from '@acr3901/codec';
import { SimulatedReader } from '@acr3901/simulator';
import { describeWith } from '@acr3901-internal/testing/needs';
import { damage, damaged, outcome, refusal, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shortApdusOnly } from '../src/pcsc/features.js';
import { loadNative } from '../src/pcsc/native.js';
import { claim } from '../src/usb/claim.js';

test('a damaged USB configuration gives a class descriptor or a refusal', async () => {
  const { descriptor } = await new SimulatedReader().usb('short').connect();
  const sound = concatBytes(
    fromHex('09 02 5D00 01 01 00 80 32  09 04 00 00 03 0B 00 00 00'),
    descriptor,
    fromHex('07 05 01 02 4000 00  07 05 82 02 4000 00'),
  );
  const endpoints = ['in', 'out'].map((direction) => ({ type: 'bulk', direction }));
  const done = async () => {};
  const device = (configuration) => ({
    ...{ open: done, close: done, claimInterface: done, releaseInterface: done },
    configuration: {
      interfaces: [{ interfaceNumber: 0, alternate: { interfaceClass: 0x0b, endpoints } }],
    },
    controlTransferIn: async () => ({ status: 'ok', data: new DataView(configuration.buffer) }),
  });
  expect((await claim(device(sound))).descriptor).toEqual(descriptor);
  await fc.assert(
    fc.asyncProperty(damage, async (spoil) => {
      const found = await claim(device(spoil(sound))).catch(refusal);
      if (found instanceof Error) expect(found.message).toContain('no CCID class descriptor');
      else expect([found.descriptor.length, found.descriptor[1]]).toEqual([54, 0x21]);
    }),
    runs(1000),
  );
});

const addonLacks = outcome(loadNative) instanceof Error ? ['pcsc-mini and libpcsclite1'] : [];

describeWith('PC/SC lists', addonLacks, () => {
  test('say "short APDUs only" just if that entry survives the damage', async () => {
    const list = (hex) => fc.oneof(fc.constant(fromHex(hex)), damaged(fc.constant(fromHex(hex))));
    await fc.assert(
      fc.asyncProperty(
        list('0604 42330006 1204 42330012'),
        list('0102 0000 0A04 00000000'),
        async (features, properties) => {
          const answers = [features, properties];
          if (!(await shortApdusOnly({ control: async () => answers.shift() }))) return;
          expect(codec.toHex(properties)).toContain('0A0400000000');
        },
      ),
      runs(1000),
    );
  });
});
