import { Acr3901Error, hasCode } from '@acr3901/types';

export const CONNECTING = 'Connecting to the reader';
const CHECK_READER = 'Check that the reader is on and in range.';

const textOf = (cause: unknown): string => (cause instanceof Error ? cause.message : `${cause}`);

export const noAdapter = (cause?: unknown): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', 'No Bluetooth Low Energy adapter was found.', {
    cause,
    reason: 'no-adapter',
    remedy: 'Plug one in and start the program again, or connect the reader by USB.',
  });

export const switchedOff = (remedy: string): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', 'The Bluetooth adapter is switched off or unplugged.', {
    reason: 'bluetooth-off',
    remedy,
  });

export const noPermission = (remedy: string, cause?: unknown): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', 'No permission to use the Bluetooth adapter.', {
    cause,
    reason: 'no-permission',
    remedy,
  });

export const scanRefused = (cause: unknown): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', `The Bluetooth adapter refused to scan (${textOf(cause)}).`, {
    cause,
    reason: 'scan-refused',
    remedy: 'Check that it supports Bluetooth Low Energy, and turn Bluetooth off and on again.',
  });

export const readerBusy = (holder: string): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', `The reader is busy: ${holder} is connected to it already.`, {
    reason: 'reader-busy',
    remedy: 'Close that connection first.',
  });

/** `cause` is the stack's reason for a drop, or our own error if the adapter went. */
export const linkLost = (cause?: unknown): Acr3901Error =>
  cause instanceof Acr3901Error
    ? new Acr3901Error('DISCONNECTED', cause.problem, {
        cause,
        reason: cause.reason,
        remedy: cause.remedy,
      })
    : new Acr3901Error('DISCONNECTED', 'The Bluetooth link was lost.', {
        cause,
        remedy: CHECK_READER,
      });

/** Passes our own errors on, and reports a stack's, some of which are strings, as a lost link. */
export const linkError = (what: string, cause: unknown, remedy = CHECK_READER): Acr3901Error =>
  cause instanceof Acr3901Error
    ? cause
    : new Acr3901Error('DISCONNECTED', `${what} failed (${textOf(cause)}).`, { cause, remedy });

/** To a link that is up, an adapter or service that has gone is a loss like any other. */
export const requestError = (what: string, cause: unknown): Acr3901Error =>
  hasCode(cause, 'UNAVAILABLE') ? linkLost(cause) : linkError(what, cause);

export const subscriptionError = (what: string, cause: unknown): Acr3901Error =>
  linkError(
    what,
    cause,
    `${CHECK_READER} If it is, it may want pairing: pair it in the system's Bluetooth settings.`,
  );
