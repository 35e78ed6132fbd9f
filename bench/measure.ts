import { cpus } from 'node:os';

export const MACHINE = `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`;

export const median = (values: number[]): number =>
  [...values].sort((a, b) => a - b)[values.length >> 1];

/** Milliseconds of processor time on all threads, which other programs do not add to. */
export function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Prints a figure beside its upper bound. A miss fails the run. */
export function verdict(what: string, value: number, goal: number, digits = 2): void {
  const met = value <= goal;
  if (!met) process.exitCode = 1;
  console.log(`${what}: ${value.toFixed(digits)} (goal ${goal}: ${met ? 'met' : 'MISSED'})`);
}

/** The median milliseconds of each contender, taken in turns so that load falls on all alike. */
export async function medians(
  contenders: (() => unknown)[],
  samples: number,
  clock = (): number => performance.now(),
): Promise<number[]> {
  const times: number[][] = contenders.map(() => []);
  for (let i = 0; i < samples; i++) {
    for (const [index, run] of contenders.entries()) {
      const start = clock();
      await run();
      times[index].push(clock() - start);
    }
  }
  return times.map(median);
}
