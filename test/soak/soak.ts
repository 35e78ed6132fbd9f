import type { BlindSpot } from './ledger.js';
import type { Rule } from './rules.js';
import { type Outcome, runSchedule } from './schedule.js';

export interface Summary {
  /** By "group: name", summed over all schedules. */
  counts: Record<string, number>;
  /** One line for each rule that a schedule broke with no excuse. */
  failures: string[];
}

const HARMS: Partial<Record<Rule, string>> = {
  'no APDU runs twice': 'an APDU ran twice',
  "no call gets another's reply": 'a call got a wrong or garbled reply',
  'an APDU reaches its own card, whole and in turn': 'a card got a garbled or misplaced APDU',
  'a card that is let go loses power': 'a card kept its power',
  'connecting gives the card that is in the reader': 'a Card stood for the wrong card',
  'the reader recovers': 'a Card kept failing',
};

const CAUSES: Record<BlindSpot, string> = {
  'Bluetooth command doubled': 'a Bluetooth command arrived twice',
  'Bluetooth reply doubled': 'a Bluetooth reply arrived twice',
  'Bluetooth checksum kept': 'damage to a Bluetooth frame kept its checksum',
  'USB command doubled': 'a USB command arrived twice',
  'USB reply packet doubled': 'a packet of a USB reply arrived twice',
  'USB damage': 'a USB message, which has no checksum, was damaged',
};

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
      if (excuse) add(`excused: ${HARMS[rule] ?? rule}, because ${CAUSES[excuse]}`, 1);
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
  excused: 'Rules that were broken, but are excused because no host could have detected the fault',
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

/** The verdict, with the excused breaches beside the failures so that neither passes for the whole. */
export function formatVerdict(counts: Summary['counts'], failures: number): string {
  return (
    `In ${total(counts, 'call')} calls a rule was broken ${failures} times with no excuse, and ` +
    `${total(counts, 'excused')} more times by faults that the protocol gives no means to detect.`
  );
}
