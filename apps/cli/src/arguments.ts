import { InvalidArgumentError } from 'commander';

/** Reads an option given in seconds, as milliseconds. */
export function seconds(text: string): number {
  const ms = /^(\d*\.)?\d+$/.test(text) ? Math.round(Number(text) * 1000) : 0;
  if (ms > 0 && ms < 2 ** 31) return ms;
  throw new InvalidArgumentError('Give a positive number of seconds, such as 5 or 0.5.');
}

/** Reads a short pause, given in milliseconds. */
export function milliseconds(text: string): number {
  if (/^\d{1,4}$/.test(text) && Number(text) <= 1000) return Number(text);
  throw new InvalidArgumentError('Give a whole number of milliseconds from 0 to 1000.');
}

/** Gives a reader for a TCP port. */
export const port =
  (lowest: 0 | 1) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= 0xffff) return Number(text);
    throw new InvalidArgumentError(`Give a port from ${lowest} to 65535.`);
  };
