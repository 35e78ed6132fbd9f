import { fromHex, toHex } from '@acr3901/codec';
import { describeWith } from '@acr3901-internal/testing/needs';
import { expect, test } from 'vitest';
import { sendEscape, shortApdusOnly } from '../src/pcsc/features.js';
import { loadNative } from '../src/pcsc/native.js';

function addonLacks() {
  try {
    loadNative();
    return [];
  } catch {
    return ['pcsc-mini and libpcsclite1'];
  }
}

// The drivers that no rig here can run: ACS's, Microsoft's, and libccid at short APDU level.
describeWith('PC/SC features', addonLacks(), () => {
  const code = (n: number) => loadNative().addon.controlCode(n);

  function driver(answers: Record<number, string | Error>) {
    const sent: [number, string][] = [];
    async function control(control: number, body: Uint8Array) {
      if (body.length > 0) sent.push([control, toHex(body)]);
      const answer = answers[control] ?? Object.assign(new Error(), { code: 'UnsupportedFeature' });
      if (typeof answer !== 'string') throw answer;
      return fromHex(answer);
    }
    return { sent, control };
  }

  test('an escape goes once, on the listed code', async () => {
    const acs = driver({ [code(3400)]: '1204 42330012  1304 42000DAC', 0x42000dac: '8400' });
    expect(toHex(await sendEscape(acs, fromHex('0400')))).toBe('8400');
    expect(acs.sent).toEqual([[0x42000dac, '0400']]);
  });

  test.each([undefined, '', '1304 4200', '1302 4200 0000'])(
    'with the feature list %j it goes on function 3500',
    async (list) => {
      const windows = driver({ [code(3400)]: list, [code(3500)]: '8400' });
      await sendEscape(windows, fromHex('0400'));
      expect(windows.sent).toEqual([[code(3500), '0400']]);
    },
  );

  test('a reader that has gone is not blamed on a setting', async () => {
    const gone = Object.assign(new Error(), { code: 'ReaderUnavailable' });
    await expect(sendEscape(driver({ [code(3500)]: gone }), fromHex('0400'))).rejects.toBe(gone);
  });

  test.each([
    ['0102 0000  0A04 00000000', true],
    ['0102 0000  0A04 00000100', false],
    ['0102 0000', false],
  ])('the properties %s mean short APDUs only: %s', async (properties, expected) => {
    const libccid = driver({ [code(3400)]: '1204 42330012', 0x42330012: properties });
    expect(await shortApdusOnly(libccid)).toBe(expected);
  });
});
