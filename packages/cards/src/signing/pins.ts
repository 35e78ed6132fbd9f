import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { withSecretTransaction } from '../recognise.js';
import { findKey, type KeyOptions } from './find-key.js';
import type { Code, CodeFormat, CodeSession, KeyDriver } from './key-driver.js';
import {
  type AttemptOptions,
  ask,
  checkCode,
  obtainCode,
  type PinInput,
  requireAttempt,
  withCode,
} from './pin-guard.js';

/** A card's new PIN. `key` is required on an Estonian card, which has a PIN for each. */
export interface NewPinOptions extends KeyOptions, AttemptOptions {
  /** A function is called after that of the present PIN or the PUK. */
  newPin: PinInput;
}

/** What `changePin` takes. */
export interface ChangePinOptions extends NewPinOptions {
  pin: PinInput;
}

/** What `unblockPin` takes. `lastAttempt` is about the PUK. */
export interface UnblockPinOptions extends NewPinOptions {
  /** On an OpenPGP card, the reset code. */
  puk: PinInput;
}

async function findDriver(channel: ApduChannel, options: NewPinOptions): Promise<KeyDriver> {
  const { driver } = await withSecretTransaction(channel, options, (card) =>
    findKey(card, options),
  );
  return driver;
}

/** The code that allows a new PIN, and that PIN. Nobody is asked for one if the other is unusable. */
async function obtainCodes(
  channel: ApduChannel,
  code: Code<CodeSession>,
  option: 'pin' | 'puk',
  format: CodeFormat,
  options: NewPinOptions & { pin?: PinInput; puk?: PinInput },
): Promise<[string, string]> {
  const { [option]: input, newPin, signal } = options;
  if (typeof newPin !== 'function') {
    checkCode('newPin', newPin, format);
    return [await obtainCode(channel, code, option, input, options), newPin];
  }
  const first = await obtainCode(channel, code, option, input, options);
  if (typeof input !== 'function') await requireAttempt(channel, code, options);
  const answer = await ask(() => newPin({ name: `new ${format.name}` }), signal);
  return [first, checkCode('newPin', answer, format)];
}

/**
 * Changes the PIN of a Belgian, Estonian, PIV or OpenPGP card, and logs out. A wrong `pin` spends an
 * attempt, as in signing.
 * @example await changePin(card, { key: 'sign', pin: '12345', newPin: '80417' });
 */
export async function changePin(channel: ApduChannel, options: ChangePinOptions): Promise<void> {
  const { pin: code } = await findDriver(channel, { ...options });
  const [pin, newPin] = await obtainCodes(channel, code, 'pin', code, { ...options });
  await withCode(channel, code, options, (session, present) =>
    session.change(present, pin, newPin),
  );
}

/**
 * Sets a new PIN with the PUK, and fills its counter. A PIV card does not tell its PUK's attempts,
 * so it always needs `lastAttempt`, and its PUK resets the PIV PIN and never a global one. A Belgian
 * card is `UNSUPPORTED`.
 * @example await unblockPin(card, { key: 'sign', puk: '12345678', newPin: '80417' });
 */
export async function unblockPin(channel: ApduChannel, options: UnblockPinOptions): Promise<void> {
  const { pin: format, puk: code } = await findDriver(channel, { ...options });
  if (!code) {
    throw new Acr3901Error('UNSUPPORTED', "Only its issuer can unblock this card's PIN.", {
      remedy: 'Take the card and its PUK to the town hall.',
    });
  }
  const [puk, newPin] = await obtainCodes(channel, code, 'puk', format, { ...options });
  await withCode(channel, code, options, (session, present) =>
    session.unblock(present, puk, newPin),
  );
}
