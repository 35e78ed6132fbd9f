// A watch through a seeded day of 20,000 visitors: what it gave, and whether the heap stays level.
import { runDay } from '@acr3901-internal/testing/day';
import { MACHINE, verdict } from './measure.js';
import { liveBytes } from './memory.js';

const VISITORS = 20_000;
const WARM = 5000;
const SEED = 3901;
/** The compiler moves the heap by about 2%. Keeping each result would add more than 10%. */
const LEVEL = 1.05;

console.log(`Day: ${MACHINE}`);
for (const route of ['bluetooth', 'usb'] as const) {
  const heap: number[] = [];
  const { faults, counts } = await runDay(route, VISITORS, SEED, (number) => {
    if (number === WARM || number === VISITORS) heap.push(liveBytes());
  });
  console.log(`\n${VISITORS} visitors over ${route}`);
  for (const [name, count] of Object.entries(counts).sort()) {
    console.log(`${String(count).padStart(8)}  ${name}`);
  }
  for (const fault of faults.slice(0, 10)) console.log(fault);
  verdict('Visitors missed, repeated or wrongly shown', faults.length, 0, 0);
  verdict(`Live heap at the end, against that at visitor ${WARM}`, heap[1] / heap[0], LEVEL, 3);
}
