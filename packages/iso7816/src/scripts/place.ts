import { Acr3901Error } from '@acr3901/types';

/** A place in a script, counted from 1. */
export interface Place {
  line: number;
  column?: number;
}

/** A copy of `error` that says where in `source` it belongs. Others may hold the original. */
export function placed(source: string, { line, column }: Place, error: Acr3901Error): Acr3901Error {
  const where = column === undefined ? `line ${line}` : `line ${line}, column ${column}`;
  const details = { ...error, cause: error.cause, line, column };
  return new Acr3901Error(error.code, `${source}, ${where}: ${error.message}`, details);
}
