import { toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { ResponseApdu } from './apdu.js';

export const OK = 0x9000;
export const END_OF_FILE = 0x6282;

const EXACT: Record<number, string> = {
  0x9000: 'Success',
  0x6281: 'Part of the data may be corrupt',
  0x6282: 'The file or record ended before all the bytes were read',
  0x6283: 'The selected file is deactivated',
  0x6284: 'The file control information is badly formed',
  0x6285: 'The selected file is terminated',
  0x6300: 'Verification failed',
  0x6381: 'The last write filled the file',
  0x6401: 'The card needs an immediate response',
  0x6581: 'Memory failure',
  0x6881: 'Logical channels are not supported',
  0x6882: 'Secure messaging is not supported',
  0x6883: 'The last command of the chain was expected',
  0x6884: 'Command chaining is not supported',
  0x6981: "The command does not suit the file's structure",
  0x6982: 'Access denied: verify a PIN or authenticate first',
  0x6983: 'The PIN or key is blocked',
  0x6984: 'The PIN or key cannot be used',
  0x6985: 'The conditions of use are not met',
  0x6986: 'No file is selected',
  0x6987: 'Secure messaging data is missing',
  0x6988: 'Secure messaging data is wrong',
  0x6a80: 'The data field is wrong',
  0x6a81: 'The function is not supported',
  0x6a82: 'File or application not found',
  0x6a83: 'Record not found',
  0x6a84: 'Not enough space in the file',
  0x6a85: 'Lc does not fit the TLV structure',
  0x6a86: 'P1 or P2 is wrong',
  0x6a87: 'Lc does not fit P1 and P2',
  0x6a88: 'The referenced data was not found',
  0x6a89: 'The file already exists',
  0x6a8a: 'The application name already exists',
  0x9240: 'Memory failure',
  0x9400: 'No file is selected',
  0x9402: 'The offset or record is outside the file',
  0x9404: 'File not found',
  0x9408: "The command does not suit the file's structure",
  0x9802: 'No PIN is set',
  0x9804: 'Access denied, or a wrong PIN',
  0x9808: 'The command contradicts the state of the PIN',
  0x9810: 'The file is deactivated',
  0x9840: 'The PIN is blocked',
};

const BY_SW1: Record<number, string> = {
  0x62: 'Warning; memory is unchanged',
  0x63: 'Warning; memory may have changed',
  0x64: 'The command failed; memory is unchanged',
  0x65: 'The command failed; memory may have changed',
  0x66: 'A security error',
  0x67: 'Wrong length',
  0x68: 'A function of the class byte is not supported',
  0x69: 'The command is not allowed',
  0x6a: 'Wrong parameters',
  0x6b: 'P1 or P2 is wrong, such as an offset outside the file',
  0x6d: 'The instruction is not supported',
  0x6e: 'The class is not supported',
  0x6f: 'The card failed and gives no reason',
  0x91: 'Success; the SIM has a command for the phone',
};

/**
 * A status word in plain language.
 * @example describeStatus(0x6a82) // 'File or application not found'
 */
export function describeStatus(sw: number): string {
  const [sw1, sw2] = [sw >> 8, sw & 0xff];
  if (sw1 === 0x61 || sw1 === 0x9f) return `${sw2 || 256} more bytes wait for GET RESPONSE`;
  if (sw1 === 0x6c) return `Wrong Le; ask for ${sw2 || 256} bytes`;
  if (sw >> 4 === 0x63c) return `Not verified; attempts left: ${sw & 15}`;
  const fallback = sw1 >> 4 === 9 ? "The application's own status" : 'Not a standard status word';
  return EXACT[sw] ?? BY_SW1[sw1] ?? fallback;
}

/** Whether a command is done and went well: 90 00, or a SIM's 91xx. */
export const isSuccess = (sw: number): boolean => sw === OK || sw >> 8 === 0x91;

export const isWarning = (sw: number): boolean => sw >> 8 === 0x62 || sw >> 8 === 0x63;

/** The Le that a GSM SIM suggests with 67xx, or 0. */
export const offeredLength = (sw: number): number => (sw >> 8 === 0x67 ? sw & 0xff : 0);

/** The attempts left, if an answer to VERIFY tells. The YubiKey NEO says 630x for 63Cx. */
export function attemptsIn(sw: number): number | undefined {
  if (sw === 0x6983 || sw === 0x9840) return 0;
  return sw >> 4 === 0x63c || (sw >> 4 === 0x630 && sw !== 0x6300) ? sw & 15 : undefined;
}

/** Whether an answer to VERIFY refuses the PIN. OpenPGP cards say 69 82, and GSM SIMs 98 04. */
export const isWrongPin = (sw: number): boolean =>
  attemptsIn(sw) !== undefined || [0x6300, 0x6982, 0x9804].includes(sw);

/**
 * The `CARD_STATUS` error for an answer that a driver cannot use. Given what `transmit` returned,
 * it names GET RESPONSE if that is what failed.
 * @example if (!isSuccess(reply.sw)) throw statusError('GET DATA', reply);
 */
export function statusError(name: string, answer: ResponseApdu | number): Acr3901Error {
  const { sw, failedCommand } =
    typeof answer === 'number' ? { sw: answer, failedCommand: undefined } : answer;
  const what = failedCommand ? `the ${failedCommand} after ${name}` : name;
  const message = `The card answered ${what} with ${toHex([sw >> 8, sw & 0xff])}: ${describeStatus(sw)}.`;
  return new Acr3901Error('CARD_STATUS', message, { sw, command: failedCommand ?? name });
}
