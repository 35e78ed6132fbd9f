import { Acr3901Error, type ErrorCode, type ErrorDetails } from '@acr3901/types';

/** Why a `Card` is spent. It is the `reason` of its `CARD_REMOVED`. */
export type EndReason = 'removed' | 'sleep' | 'link-lost' | 'unpowered';

const END_REASONS: Record<EndReason, string> = {
  removed: '(removed): it was taken out of the reader',
  sleep: '(sleep): the reader fell asleep, which cuts its power',
  'link-lost': '(link lost): its session ended with the link to the reader',
  unpowered: '(unpowered): it was powered off or reset, or a failure left its state unknown',
};

export const cardRemoved = (reason: EndReason, details?: ErrorDetails): Acr3901Error =>
  new Acr3901Error('CARD_REMOVED', `The card is gone ${END_REASONS[reason]}.`, {
    ...details,
    reason,
    remedy: 'Connect to the card again.',
  });

export const noCard = (cause?: unknown): Acr3901Error =>
  new Acr3901Error('NO_CARD', 'There is no card in the reader.', { cause, remedy: 'Insert one.' });

export function disconnected(cause?: unknown): Acr3901Error {
  const lost = 'The link to the reader is lost.';
  const remedy = 'Check that the reader is on, and in range or plugged in.';
  if (!(cause instanceof Acr3901Error)) {
    return new Acr3901Error('DISCONNECTED', lost, { cause, remedy });
  }
  const problem = cause.problem.startsWith(lost) ? cause.problem : `${lost} ${cause.problem}`;
  return new Acr3901Error('DISCONNECTED', problem, { cause, remedy: cause.remedy });
}

export const needsRoute = (what: string, route: 'Bluetooth' | 'USB' | 'raw USB'): Acr3901Error =>
  new Acr3901Error('UNSUPPORTED', `${what} needs ${route}.`, {
    reason: 'wrong-route',
    remedy: 'Open the reader that way, or do without.',
  });

export const lacksCommand = (cause?: unknown): Acr3901Error =>
  new Acr3901Error('UNSUPPORTED', "The reader's firmware lacks this command.", { cause });

export function checkIsSignal(signal: AbortSignal): void {
  if (typeof signal.addEventListener === 'function') return;
  throw new Acr3901Error('INVALID_ARGUMENT', 'The option signal must be an AbortSignal.', {
    remedy: "Pass a controller's signal, not the controller.",
  });
}

/** Whether the reader refused a command with one of these error bytes. */
export const hasReaderCode = (error: unknown, codes: readonly number[]): boolean =>
  error instanceof Acr3901Error &&
  error.code === 'READER_ERROR' &&
  codes.some((code) => code === error.readerCode);

/** Whatever a link or a callback threw, as the SDK's own error. */
export function wrap(cause: unknown, code: ErrorCode, what: string): Acr3901Error {
  if (cause instanceof Acr3901Error) return cause;
  return new Acr3901Error(code, `${what}: ${(cause as Error)?.message ?? cause}`, { cause });
}

/** Whatever a callback threw, as an `Error`. */
export const asError = (thrown: unknown): Error =>
  thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown });

export const withCause = (error: Acr3901Error, cause: unknown): Acr3901Error =>
  cause === undefined ? error : new Acr3901Error(error.code, error.problem, { ...error, cause });

export const linkFailure = (cause: unknown): Acr3901Error =>
  wrap(cause, 'DISCONNECTED', 'The link to the reader failed');

/** Calls a user's listener. Its failure is reported, and must not derail the protocol. */
export function notify<Value>(listener: (value: Value) => void, value: Value): void {
  try {
    listener(value);
  } catch (error) {
    console.error(error);
  }
}

export const ignore = (): void => {};
