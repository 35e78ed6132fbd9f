import { Acr3901Error } from '@acr3901/types';

export const CONNECTING = 'Connecting to the reader';
export const CHECK_READER = 'Check that the reader is on and in range.';
export const CHECK_PAIRING = `${CHECK_READER} If it is, it may want pairing: pair it in the system's Bluetooth settings.`;

/** A stack rejects with a string, an `Error` or a plain object. */
export function textOf(cause: unknown): string {
  const { message = cause, reason }: { message?: unknown; reason?: unknown } = Object(cause);
  return reason ? `${message} ${reason}` : String(message);
}

/** Passes our own errors on, and reports a stack's as a lost link. */
export const linkError = (what: string, cause: unknown, remedy = CHECK_READER): Acr3901Error =>
  cause instanceof Acr3901Error
    ? cause
    : new Acr3901Error('DISCONNECTED', `${what} failed (${textOf(cause)}).`, { cause, remedy });

/** `cause` is the stack's reason for a drop, or our own error if the adapter went. */
export function linkLost(cause?: unknown): Acr3901Error {
  const lost = 'The Bluetooth link was lost.';
  if (!(cause instanceof Acr3901Error)) {
    return new Acr3901Error('DISCONNECTED', lost, { cause, remedy: CHECK_READER });
  }
  const { problem, reason, remedy } = cause;
  return new Acr3901Error('DISCONNECTED', `${lost} ${problem}`, { cause, reason, remedy });
}

/** A host has one connection to a device, on which two links would mix their packets. */
export const readerBusy = (holder: string): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', `The reader is busy: ${holder} is connected to it already.`, {
    reason: 'reader-busy',
    remedy: 'Close that connection first.',
  });
