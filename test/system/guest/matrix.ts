// Connects ten times in each guest: both kernels, both kinds of controller, with and without
// bluetoothd. Arguments keep only the guests that they all name: 6.1 or 6.12, le or dual, bluez or bare.
import { CHALLENGE, GET_CHALLENGE, vanishingReader } from './checks.js';
import { boot, unprepared } from './guest.js';

const ROUNDS = 10;

const filters = process.argv.slice(2);
const cells = ['bluez', 'bare']
  .flatMap((machine) => ['6.1', '6.12'].map((series) => [series, machine]))
  .flatMap((cell) => ['le', 'dual'].map((controller) => [...cell, controller]))
  .filter((cell) => filters.every((filter) => cell.includes(filter)));
if (cells.length === 0) throw new Error(`No guest is ${filters.join(' and ')}.`);
const missing = new Set(cells.flatMap(([series]) => unprepared(`bookworm-${series}`)));
if (missing.size > 0) throw new Error(`Needs ${[...missing].join(' and ')}.`);

for (const [series, machine, controller] of cells) {
  const guest = await boot(`bookworm-${series}`);
  const kernel = await guest.succeed(`${machine}_up ${controller} > /dev/null && uname -r`);
  let successes = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const { status, output } = await guest.run(`as_user $acr3901 ${GET_CHALLENGE}`);
    if (status === 0 && CHALLENGE.test(output)) successes++;
    else console.error(output);
  }
  const { took, longestStall, message, code, sound } = await vanishingReader(guest, machine);
  guest.stop();
  console.log(
    `${kernel}, ${machine}, ${controller}: ${successes} of ${ROUNDS}. A vanished reader gave ` +
      `${code} after ${Math.round(took)} ms; timers stalled for ${Math.round(longestStall)} ms at most.`,
  );
  if (!sound) console.error(message);
  if (successes < ROUNDS || !sound) process.exitCode = 1;
}
