import { InvalidArgumentError } from 'commander';

/** Reads an option given in seconds, as milliseconds. */
export function seconds(text: string): number {
  const ms = /^(\d*\.)?\d+$/.test(text) ? Math.round(Number(text) * 1000) : 0;
  if (ms > 0 && ms < 2 ** 31) return ms;
  throw new InvalidArgumentError('Give a positive number of seconds, such as 5 or 0.5.');
}
