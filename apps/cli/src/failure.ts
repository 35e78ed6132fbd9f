import { Acr3901Error, type ErrorCode } from '@acr3901/types';

export const usageError = (message: string, cause?: unknown): Acr3901Error =>
  new Acr3901Error('INVALID_ARGUMENT', message, { cause });

export const hasCode = (error: unknown, ...codes: ErrorCode[]): error is Acr3901Error =>
  error instanceof Acr3901Error && codes.includes(error.code);

/** Parses input, and names its source in any complaint. */
export function parseFrom<Value>(source: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (cause) {
    throw usageError(`${source}: ${(cause as Error).message}`, cause);
  }
}

/** A place in a text file, counted from 1. */
export interface Place {
  line: number;
  column?: number;
}

/** A failure that belongs to a place in a file. It keeps the code and details of `cause`. */
export class PlacedError extends Acr3901Error {
  readonly place: Place;

  constructor(source: string, place: Place, cause: Acr3901Error) {
    const column = place.column === undefined ? '' : `, column ${place.column}`;
    super(cause.code, `${source}, line ${place.line}${column}: ${cause.message}`, {
      ...cause,
      cause,
    });
    this.place = place;
  }
}

/** Tells a failure of the reader or card which line it came from. */
export const atLine = (source: string, line: number, error: unknown): unknown =>
  error instanceof Acr3901Error ? new PlacedError(source, { line }, error) : error;

export interface Failure {
  status: number;
  /** The `error` member of the JSON output. */
  error: { code: string; message: string; [detail: string]: unknown };
}

export function describeFailure(thrown: unknown): Failure {
  if (!(thrown instanceof Acr3901Error)) {
    return { status: 1, error: { code: 'INTERNAL', message: `Unexpected failure: ${thrown}` } };
  }
  const { code, message, reason, outcomeUnknown, readerCode, attemptsLeft } = thrown;
  const { address, written, file, line, column } = thrown;
  return {
    status: code === 'INVALID_ARGUMENT' || code === 'CONSENT_REQUIRED' ? 2 : 1,
    error: {
      code,
      message,
      reason,
      outcomeUnknown: outcomeUnknown || undefined,
      readerCode,
      attemptsLeft,
      address,
      written,
      file,
      line,
      column,
      ...(thrown instanceof PlacedError && thrown.place),
    },
  };
}
