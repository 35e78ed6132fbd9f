// Whether the heap stays flat over 100,000 APDUs. Each route has a process of its own.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Heap, Route } from './heap-route.js';
import { MACHINE } from './measure.js';

const WARM_UP = 10_000;
const APDUS = 100_000;
/** Bytes an APDU. The smallest thing that can be kept, a slot in an array, takes 8. */
const GOAL = 4;
const ROUTES: Route[] = ['relay', 'Bluetooth', 'USB', 'leaking baseline'];

async function heapOf(route: Route): Promise<Heap> {
  const child = fork(new URL('heap-route.ts', import.meta.url), [route, `${WARM_UP}`, `${APDUS}`]);
  let heap: Heap | undefined;
  child.once('message', (message: Heap) => {
    heap = message;
  });
  await once(child, 'close');
  if (!heap) throw new Error(`The route "${route}" failed.`);
  return heap;
}

function print(name: string, cells: string[], verdict = ''): void {
  console.log(`${name.padEnd(18)}${cells.map((cell) => cell.padStart(14)).join('')}  ${verdict}`);
}

console.log(`Heap: ${MACHINE}`);
console.log(`\nLive kB after ${WARM_UP} APDUs to warm up, and after ${APDUS} more`);
print('', ['warm', 'halfway', 'at the end', 'ratio', 'bytes/APDU']);
for (const [i, { warm, halfway, end }] of (await Promise.all(ROUTES.map(heapOf))).entries()) {
  // What start-up left behind may be freed in the first half, and hide a leak there.
  const growth = Math.max(end - warm, 2 * (end - halfway)) / APDUS;
  const leaks = ROUTES[i] === 'leaking baseline';
  const asWanted = growth > GOAL === leaks;
  if (!asWanted) process.exitCode = 1;
  const sizes = [warm, halfway, end].map((bytes) => (bytes / 1000).toFixed(0));
  print(
    ROUTES[i],
    [...sizes, (end / warm).toFixed(3), growth.toFixed(1)],
    `(${leaks ? 'must exceed' : 'goal'} ${GOAL}: ${asWanted ? 'met' : 'MISSED'})`,
  );
}
