// What ten times the input costs each parser, and how soon input past a limit is refused.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MACHINE } from './measure.js';
import { bestCostOfRun, type Run } from './scaling/command.js';
import { bestTimes, type Cost, costsOf } from './scaling/measure.js';
import { PARSERS, type Parser, QUADRATIC, refusals } from './scaling/parsers.js';

/** Linear is 10 and quadratic 100. Caches and the collector blur the first. */
const GOAL = 25;
const SCRIPT_LIMIT = 2 * 2 ** 20;
const APDU = '00 A4 04 00 08 F0 41 43 52 33 39 30 31 00\n';
const COMMENTED = `${APDU.padEnd(1023, '# A comment.\n')}\n`;

/** Scripts of at most `size` bytes. One that ends in a fault is checked whole, and never run. */
const SCRIPTS: Record<string, (size: number) => Run> = {
  'Checking APDUs': (size) => ({
    script: `${APDU.repeat((size - 1) / APDU.length)}?`,
    refusal: 'not a hex digit',
  }),
  'Checking one line of hex': (size) => ({ script: '5A'.repeat(size / 2), refusal: 'at most' }),
  'Running, an APDU a kB': (size) => ({ script: COMMENTED.repeat(size / 1024) }),
  'The same with --json': (size) => ({
    script: COMMENTED.repeat(size / 1024),
    options: ['--json'],
  }),
};

function print(name: string, cells: (string | number)[], verdict = ''): void {
  const text = cells.map((cell) =>
    (typeof cell === 'string' ? cell : cell.toFixed(cell < 10 ? 2 : 0)).padStart(10),
  );
  console.log(`${name.padEnd(32)}${text.join('')}  ${verdict}`.trimEnd());
}

function compare(name: string, size: number, [few, many]: Cost[], linear = true): void {
  const ratios = [many.milliseconds / few.milliseconds, many.bytes / few.bytes];
  const asWanted = ratios.every((ratio) => ratio <= GOAL) === linear;
  if (!asWanted) process.exitCode = 1;
  const times = [few.milliseconds, many.milliseconds, ratios[0]];
  const memory = [few.bytes / 1000, many.bytes / 1000, ratios[1]];
  print(name, [size, ...times, ...memory], asWanted ? '' : 'MISSED');
}

async function scale(parser: Parser, folder: string): Promise<void> {
  const [name, usual, prepare] = parser;
  const costs = await costsOf([prepare(usual, folder), prepare(10 * usual, folder)]);
  compare(name, usual, costs, parser !== QUADRATIC);
}

function scaleScripts(folder: string): void {
  const start = bestCostOfRun(folder, { script: '' });
  const idle = `${start.milliseconds.toFixed(0)} ms and ${(start.bytes / 1000).toFixed(0)} kB`;
  console.log(`\nacr3901 run, beyond the ${idle} of an empty script`);
  for (const [name, build] of Object.entries(SCRIPTS)) {
    const costs = [SCRIPT_LIMIT / 10, SCRIPT_LIMIT].map((size) => {
      const { milliseconds, bytes } = bestCostOfRun(folder, build(size));
      return { milliseconds: milliseconds - start.milliseconds, bytes: bytes - start.bytes };
    });
    compare(name, SCRIPT_LIMIT / 10, costs);
  }
  const over = bestCostOfRun(folder, { script: '#'.repeat(SCRIPT_LIMIT + 1), refusal: '2 MB' });
  const ratio = (over.milliseconds / start.milliseconds).toFixed(2);
  console.log(`Refusing one byte more takes ${ratio} times as long as an empty script.`);
}

const folder = mkdtempSync(join(tmpdir(), 'acr3901-bench-'));
try {
  console.log(`Scaling: ${MACHINE}`);
  console.log(
    `\nCPU time and peak memory at a size and at ten times that (goal: ratios to ${GOAL})`,
  );
  print('', ['bytes', 'ms', 'ms × 10', 'ratio', 'kB', 'kB × 10', 'ratio']);
  for (const parser of [...PARSERS, QUADRATIC]) await scale(parser, folder);
  scaleScripts(folder);
  console.log('\nMilliseconds to refuse ten times the limit');
  for (const [name, work] of refusals(folder)) print(name, await bestTimes([work]));
} finally {
  rmSync(folder, { recursive: true });
}
