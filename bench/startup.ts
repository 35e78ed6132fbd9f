// How long `acr3901 --help` takes beside a Node that does nothing.

import { spawnSync } from 'node:child_process';
import { build } from 'esbuild';
import { MACHINE, median, verdict } from './measure.js';
import { here } from './processes.js';

const GOAL = 2;
/** No goal, but a guard against a slow import: a tenth above what was measured. */
const UNBUNDLED_GUARD = 2.35;
const ROUNDS = 100;
const WARM_UP = 5;

// The same source, with the libraries left as packages, as another Node program would load them.
const unbundled = here('../apps/cli/node_modules/.cache/unbundled');
await build({
  entryPoints: [here('../apps/cli/src/main.ts')],
  outdir: unbundled,
  outExtension: { '.js': '.mjs' },
  bundle: true,
  packages: 'external',
  splitting: true,
  format: 'esm',
  platform: 'node',
});

const contenders = [
  { name: 'node -e 0', args: ['-e', '0'] },
  { name: 'acr3901 --help', args: [here('../dist/main.js'), '--help'] },
  { name: 'acr3901 --help, unbundled', args: [`${unbundled}/main.mjs`, '--help'] },
].map((contender) => ({ ...contender, times: [] as number[] }));

// Either would slow every start alike, and so flatter the ratio.
const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, ...env } = process.env;

for (let round = -WARM_UP; round < ROUNDS; round++) {
  // Each round starts with another contender, so that noise falls on all alike.
  for (let turn = 0; turn < contenders.length; turn++) {
    const { name, args, times } = contenders[(WARM_UP + round + turn) % contenders.length];
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { env });
    if (round >= 0) times.push(performance.now() - start);
    if (status !== 0 || (args.includes('--help') && !stdout.includes('Usage: acr3901'))) {
      throw new Error(`${name} failed:\n${stderr}`);
    }
  }
}

console.log(`Start-up: ${MACHINE}`);
console.log(`\nFrom start to exit: median of ${ROUNDS}`);
const ratios = contenders.map(({ name, times }) => {
  const ratio = median(times) / median(contenders[0].times);
  const time = median(times).toFixed(1).padStart(8);
  console.log(`  ${name.padEnd(34)}${time} ms${ratio.toFixed(2).padStart(8)}x`);
  return ratio;
});
verdict('--help against node -e 0', ratios[1], GOAL);
verdict('The same, unbundled', ratios[2], UNBUNDLED_GUARD);
