import { Acr3901Error } from '@acr3901/types';
import { remedyFor } from './remedies.js';

export const usageError = (message: string, cause?: unknown): Acr3901Error =>
  new Acr3901Error('INVALID_ARGUMENT', message, { cause });

/** Parses input, and names its source in any error. */
export function parseFrom<Value>(source: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (cause) {
    throw usageError(`${source}: ${(cause as Error).message}`, cause);
  }
}

export interface Failure {
  status: number;
  /** The `error` member of the JSON output. */
  error: { code: string; message: string; [detail: string]: unknown };
}

/** Every error passes through here on its way to the user, and gets the command line's remedy. */
export function describeFailure(thrown: unknown): Failure {
  if (!(thrown instanceof Acr3901Error)) {
    return { status: 1, error: { code: 'INTERNAL', message: `Unexpected failure: ${thrown}` } };
  }
  const { code, reason, outcomeUnknown, readerCode, sw, attemptsLeft } = thrown;
  const { address, written, file, line, column } = thrown;
  const remedy = remedyFor(thrown);
  return {
    status: code === 'INVALID_ARGUMENT' || code === 'CONSENT_REQUIRED' ? 2 : 1,
    error: {
      code,
      message: remedy ? `${thrown.problem} ${remedy}` : thrown.message,
      reason,
      outcomeUnknown: outcomeUnknown || undefined,
      readerCode,
      sw: sw?.toString(16).toUpperCase().padStart(4, '0'),
      attemptsLeft,
      address,
      written,
      file,
      line,
      column,
    },
  };
}
