import { Acr3901Error } from '@acr3901/types';

// The drivers' messages name their own options and methods.
const COMMAND_LINE_TERMS: [string, string][] = [
  ['`consent: true`', '--yes'],
  ['`lastAttempt: true`', '--last-attempt'],
  ['`force: true`', '--force'],
  ['`counted: true`', '--counted'],
  ['`counted: false`', '--no-counted'],
  ['Supply the password, and authenticate first', 'Supply --password, and --cipher'],
  ['until the code is presented.', 'until the code is presented: add --unlock or --code.'],
  ['presentPassword() and authenticate() refill', 'A right password or cipher refills'],
  ['their own counters', 'its own counter'],
  ['writeHeader()', '"mem write-header"'],
  ['writeByte()', '"mem write-byte"'],
  ['write()', '"mem write"'],
  ['presentCode()', '"mem present-code"'],
  ['changeCode()', '"mem change-code"'],
  ['changePassword()', '"mem change-code"'],
  ['setSecretSeed()', '"mem set-seed"'],
  ['setEraseKey()', '"mem set-erase-key"'],
  ['eraseZone()', '"mem erase-zone"'],
  ['eraseApplicationArea()', '"mem erase-zone"'],
  ['blowFuse()', '"mem blow-fuse"'],
];

/** The same error, in the terms of the command line. */
export function reworded(error: unknown): unknown {
  if (!(error instanceof Acr3901Error)) return error;
  const message = COMMAND_LINE_TERMS.reduce(
    (text, [from, to]) => text.replaceAll(from, to),
    error.message,
  );
  return new Acr3901Error(error.code, message, { ...error, cause: error.cause });
}

/** What a driver's request for consent says will happen. */
export function consequenceOf(error: Acr3901Error): string {
  const { message } = reworded(error) as Acr3901Error;
  return message.replace(/ To go ahead, .*$/, '');
}
