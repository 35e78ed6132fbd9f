import { type Outcome, runSchedule } from './schedule.js';

export interface Summary {
  /** By "group: name", summed over all schedules. */
  counts: Record<string, number>;
  /** One line for each rule that a schedule broke with no excuse. */
  failures: string[];
}

export function failuresOf({ seed, breaches }: Outcome): string[] {
  return breaches
    .filter(({ excuse }) => !excuse)
    .map(({ rule, detail }) => `seed ${seed} breaks "${rule}": ${detail.slice(0, 200)}`);
}

/** Runs `count` schedules with consecutive seeds. */
export async function soak(first: number, count: number): Promise<Summary> {
  const { counts, failures }: Summary = { counts: {}, failures: [] };
  const add = (name: string, n: number): void => {
    counts[name] = (counts[name] ?? 0) + n;
  };
  for (let seed = first; seed < first + count; seed++) {
    const outcome = await runSchedule(seed);
    for (const [name, n] of outcome.counts) add(name, n);
    for (const { rule, excuse } of outcome.breaches) {
      if (excuse) add(`excused: ${excuse}, against "${rule}"`, 1);
    }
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
  undetectable: 'Faults that the protocol cannot detect',
  excused: 'Breaches that those caused',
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
