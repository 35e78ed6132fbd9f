// What Android's high connection priority saves, in the model of one packet an interval. A phone may
// fit several packets in one, and the reader may ask for an interval of its own.
import { readCard } from '@acr3901/cards';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { timeOnCard } from './intervals-model.js';

/** In units of 1.25 ms, from res/values/config.xml of Android's Bluetooth app. */
const PRIORITIES = { balanced: [24, 40], high: [9, 12] };
const JOBS = [
  ['Thai ID with its photo', 'thai-id'],
  ['Belgian ID with its photo', 'belgian-id'],
  ['eGK', 'german-egk'],
] as const;

const intervals = (units: number[]): number[] => units.map((unit) => unit * 1.25);
const range = (values: number[], digits?: number): string =>
  values.map((value) => (digits ? value.toFixed(digits) : value)).join(' to ');

async function seconds(type: (typeof JOBS)[number][1], units: number[]): Promise<number[]> {
  const times: number[] = [];
  for (const interval of intervals(units)) {
    const time = await timeOnCard(createSpecimen(type), interval, (card) =>
      readCard(card, { photo: true }),
    );
    times.push(time / 1000);
  }
  return times;
}

console.log("From an open link to a card's data on Android, in a model of one packet an interval");
console.log(
  `  balanced, which the maker's libraries leave as it is: ${range(intervals(PRIORITIES.balanced))} ms`,
);
console.log(`  high, which transport-mobile asks for: ${range(intervals(PRIORITIES.high))} ms\n`);
for (const [name, type] of JOBS) {
  const balanced = await seconds(type, PRIORITIES.balanced);
  const high = await seconds(type, PRIORITIES.high);
  const gains = balanced.map((time, index) => time / high[index]);
  console.log(
    `${name.padEnd(27)}balanced ${range(balanced, 1)} s, high ${range(high, 1)} s: ${range(gains, 1)} times as fast`,
  );
}
