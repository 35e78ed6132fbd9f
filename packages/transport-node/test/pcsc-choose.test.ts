import { describe, expect, test } from 'vitest';
import { chooseReader } from '../src/pcsc/choose.js';
import { escapeRefused, translate } from '../src/pcsc/errors.js';
import { pcscEndpoint } from '../src/pcsc.js';

const ACR = 'ACS ACR3901U ICC Reader 00 00';
const SECOND = 'ACS ACR3901 ICC Reader 01 00';
const BOOTLOADER = 'ACS ACR3901 USB FW_Upgrade 0';
const OTHER = 'Other Reader 0';
const failure = (code: string, text: string | RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(text) });

describe('choosing a PC/SC reader', () => {
  test('finds the one ACR3901 among others', () => {
    expect(chooseReader([OTHER, BOOTLOADER, ACR])).toBe(ACR);
  });

  test('never opens the bootloader, even by name', () => {
    for (const name of [undefined, BOOTLOADER, 'fw_upgrade']) {
      expect(() => chooseReader([BOOTLOADER], name)).toThrow(failure('NOT_FOUND', 'upgrade mode'));
    }
  });

  test('takes part of a name in any case, and prefers the exact name', () => {
    expect(chooseReader([ACR, OTHER], 'other')).toBe(OTHER);
    expect(chooseReader([`${OTHER}0`, OTHER], OTHER)).toBe(OTHER);
  });

  test('lists the candidates when several match, and the others when none does', () => {
    expect(() => chooseReader([ACR, SECOND, OTHER])).toThrow(
      failure('INVALID_ARGUMENT', `: "${ACR}", "${SECOND}". Name`),
    );
    expect(() => chooseReader([OTHER])).toThrow(failure('NOT_FOUND', `"${OTHER}"`));
    expect(() => chooseReader(['a', 'b', 'c', 'd'])).toThrow(failure('NOT_FOUND', 'first 4'));
  });

  test('returns to the earlier reader or to none', () => {
    expect(chooseReader([ACR, SECOND], undefined, SECOND)).toBe(SECOND);
    expect(() => chooseReader([ACR], undefined, SECOND)).toThrow(failure('NOT_FOUND', SECOND));
  });

  test('refuses an empty name, which would match any reader', () => {
    expect(() => pcscEndpoint({ name: '' })).toThrow(failure('INVALID_ARGUMENT', 'empty'));
  });
});

describe('PC/SC errors', () => {
  test.each([
    ['linux', 'ifdDriverOptions'],
    ['win32', 'EscapeCommandEnable'],
    ['darwin', 'acsccid'],
  ] as const)('a refused escape on %s names %s', (platform, setting) => {
    expect(escapeRefused(undefined, platform)).toEqual(failure('UNSUPPORTED', setting));
  });

  test('an unknown failure keeps its name and leaves the outcome open', () => {
    const cause = { code: 'PciTooSmall' };
    expect(translate(cause, true)).toMatchObject({
      code: 'READER_ERROR',
      message: expect.stringContaining('PciTooSmall'),
      outcomeUnknown: true,
      cause,
    });
  });
});
