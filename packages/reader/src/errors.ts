import { Acr3901Error, type ErrorCode, type ErrorDetails } from '@acr3901/types';

export const disconnected = (cause?: unknown): Acr3901Error =>
  new Acr3901Error(
    'DISCONNECTED',
    `The link is lost. ${cause instanceof Acr3901Error ? cause.message : 'Check that the reader is on and in range.'}`,
    {
      cause,
    },
  );

export const cardRemoved = (details?: ErrorDetails, why = 'removed'): Acr3901Error =>
  new Acr3901Error('CARD_REMOVED', `The card is gone (${why}). Connect again.`, details);

export const noCard = (cause?: unknown): Acr3901Error =>
  new Acr3901Error('NO_CARD', 'There is no card in the reader. Insert one.', { cause });

export const unsupported = (message: string, details?: ErrorDetails): Acr3901Error =>
  new Acr3901Error('UNSUPPORTED', message, details);

export const hasCode = (error: unknown, ...codes: ErrorCode[]): error is Acr3901Error =>
  error instanceof Acr3901Error && codes.includes(error.code);

/** Carries an error of the user's own past `wrap`. */
export class Verbatim {
  constructor(readonly error: unknown) {}
}

/** Whatever a link or a callback threw, as the SDK's own error. */
export function wrap(cause: unknown, code: ErrorCode, what: string): Acr3901Error {
  if (cause instanceof Acr3901Error) return cause;
  return new Acr3901Error(code, `${what}: ${(cause as Error)?.message ?? cause}`, { cause });
}

/** Calls a user's listener. Its failure is reported, and must not derail the protocol. */
export function notify<Value>(listener: (value: Value) => void, value: Value): void {
  try {
    listener(value);
  } catch (error) {
    console.error(error);
  }
}

export const ignore = (): void => {};
