import { Acr3901Error } from '@acr3901/types';

/** A position in a script, counted from 1. */
export interface Position {
  line: number;
  column?: number;
}

/** A copy of `error` that says where in `source` it belongs. Others may hold the original. */
export function atPosition(
  source: string,
  { line, column }: Position,
  error: Acr3901Error,
): Acr3901Error {
  const where = column === undefined ? `line ${line}` : `line ${line}, column ${column}`;
  const details = { ...error, cause: error.cause, line, column };
  return new Acr3901Error(error.code, `${source}, ${where}: ${error.message}`, details);
}
