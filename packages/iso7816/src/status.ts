import { toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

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

export function statusError(command: string, sw: number): Acr3901Error {
  const message = `The card answered ${command} with ${toHex([sw >> 8, sw & 0xff])}: ${describeStatus(sw)}.`;
  return new Acr3901Error('CARD_STATUS', message, { sw });
}
