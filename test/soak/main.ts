import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import type { Mode } from './plan.js';
import { runSchedule } from './schedule.js';
import { failuresOf, formatCounts, type Summary, soak, total } from './soak.js';

const USAGE = `Usage: npm run soak -- [--damage] [--count N] [--first SEED] [--jobs N] | --seed SEED

  --damage       Also damage and double packets, as no real link does, and check fewer rules
  --count N      How many schedules to run (default 200000)
  --first SEED   The first of their seeds (default 1)
  --jobs N       How many processes share them (default: one for each core)
  --seed SEED    Replay one schedule and print its events`;
const WORKER = '--worker';
const BATCH = 500;
const PROGRESS_EVERY = 10_000;

function whole(name: string, text: string, min: number): number {
  if (/^\d{1,9}$/.test(text) && Number(text) >= min) return Number(text);
  throw new Error(`--${name} must be a whole number from ${min} to 999999999, not "${text}".`);
}

function readArguments(): {
  mode: Mode;
  count: number;
  first: number;
  jobs: number;
  seed?: number;
} {
  try {
    const { values } = parseArgs({
      options: {
        count: { type: 'string', default: '200000' },
        first: { type: 'string', default: '1' },
        jobs: { type: 'string', default: `${availableParallelism()}` },
        damage: { type: 'boolean' },
        seed: { type: 'string' },
        help: { type: 'boolean', short: 'h' },
      },
    });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    return {
      mode: values.damage ? 'damage' : 'real',
      count: whole('count', values.count, 1),
      first: whole('first', values.first, 0),
      jobs: whole('jobs', values.jobs, 1),
      seed: values.seed === undefined ? undefined : whole('seed', values.seed, 0),
    };
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    process.exit(2);
  }
}

async function replay(seed: number, mode: Mode): Promise<boolean> {
  const outcome = await runSchedule(seed, mode, true);
  for (const line of outcome.log ?? []) {
    console.log(line.length > 140 && !line.includes('{') ? `${line.slice(0, 139)}…` : line);
  }
  const failures = failuresOf(outcome);
  console.log(failures.join('\n') || `Seed ${seed} passes.`);
  return failures.length === 0;
}

/** Hands batches of seeds to copies of this program, since a schedule takes over the timers. */
async function runMany(first: number, count: number, jobs: number, mode: Mode): Promise<boolean> {
  const start = Date.now();
  const counts: Summary['counts'] = {};
  let [next, done, failed] = [first, 0, 0];
  const status = (): string =>
    `${done} schedules in ${((Date.now() - start) / 1000).toFixed(1)} s; failures: ${failed}.`;
  const job = async (): Promise<void> => {
    const execArgv = [...process.execArgv, '--max-semi-space-size=64'];
    const child = fork(process.argv[1], [WORKER], { execArgv });
    const died = once(child, 'exit').then(() => []);
    while (next < first + count) {
      const [from, size] = [next, Math.min(BATCH, first + count - next)];
      next += size;
      child.send([from, size, mode]);
      const [summary]: Summary[] = await Promise.race([once(child, 'message'), died]);
      if (!summary) throw new Error(`One of the seeds ${from} to ${from + size - 1} crashed.`);
      for (const [name, n] of Object.entries(summary.counts))
        counts[name] = (counts[name] ?? 0) + n;
      for (const line of summary.failures) console.log(line);
      failed += summary.failures.length;
      done += size;
      if (done % PROGRESS_EVERY === 0 && done < count) console.error(status());
    }
    child.disconnect();
  };
  await Promise.all(Array.from({ length: Math.min(jobs, Math.ceil(count / BATCH)) }, job));
  console.log(`${formatCounts(counts)}\n\n${total(counts, 'call')} calls in ${status()}`);
  if (failed > 0) console.log('To replay one, give --seed SEED in place of --count and --first.');
  return failed === 0;
}

if (process.argv[2] === WORKER) {
  process.on('message', async ([first, count, mode]: [number, number, Mode]) =>
    process.send?.(await soak(first, count, mode)),
  );
} else {
  const { mode, count, first, jobs, seed } = readArguments();
  const passed = await (seed === undefined
    ? runMany(first, count, jobs, mode)
    : replay(seed, mode));
  process.exitCode = passed ? 0 : 1;
}
