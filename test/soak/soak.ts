import type { Mode } from './plan.js';
import { type Outcome, runSchedule } from './schedule.js';

export interface Summary {
  /** By "group: name", summed over all schedules. */
  counts: Record<string, number>;
  /** One line for each rule that a schedule broke. */
  failures: string[];
}

export function failuresOf({ seed, violations }: Outcome): string[] {
  return violations.map(
    ({ rule, detail }) => `seed ${seed} breaks "${rule}": ${detail.slice(0, 200)}`,
  );
}

/** Runs `count` schedules with consecutive seeds. */
export async function soak(first: number, count: number, mode: Mode = 'real'): Promise<Summary> {
  const { counts, failures }: Summary = { counts: {}, failures: [] };
  const add = (name: string, n: number): void => {
    counts[name] = (counts[name] ?? 0) + n;
  };
  for (let seed = first; seed < first + count; seed++) {
    const outcome = await runSchedule(seed, mode);
    for (const [name, n] of outcome.counts) add(name, n);
    failures.push(...failuresOf(outcome));
  }
  return { counts, failures };
}

const HEADINGS = {
  fault: 'Faults that fired',
  card: 'Cards, and what they ran',
  call: 'Calls by outcome',
  done: 'Calls that succeeded',
  event: 'Events',
  end: 'After the faults',
};

export function formatCounts(counts: Summary['counts']): string {
  const names = Object.keys(counts).sort();
  return Object.entries(HEADINGS)
    .flatMap(([group, heading]) => [
      heading,
      ...names
        .filter((name) => name.startsWith(`${group}: `))
        .map((name) => `${String(counts[name]).padStart(10)}  ${name.slice(group.length + 2)}`),
    ])
    .join('\n');
}

/** How many things of one group were counted. */
export function total(counts: Summary['counts'], group: keyof typeof HEADINGS): number {
  return Object.entries(counts)
    .filter(([name]) => name.startsWith(`${group}: `))
    .reduce((sum, [, n]) => sum + n, 0);
}
