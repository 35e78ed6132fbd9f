// The built command, in a process of its own.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Cost } from './measure.js';

const MAIN = fileURLToPath(new URL('../../dist/main.js', import.meta.url));
const REPORT = new URL('report-cost.js', import.meta.url).href;

export interface Run {
  script: string;
  options?: string[];
  /** The words of the refusal that is due, if one is. */
  refusal?: string;
}

/** The CPU time and the peak of resident memory of `acr3901 run`, start-up included. */
function costOfRun(folder: string, { script, options = [], refusal }: Run): Cost {
  const path = join(folder, 'script');
  writeFileSync(path, script);
  const { status, output } = spawnSync(
    process.execPath,
    ['--import', REPORT, MAIN, '--reader', 'sim', ...options, 'run', path],
    { stdio: ['ignore', 'ignore', 'pipe', 'pipe'], env: { XDG_STATE_HOME: folder } },
  );
  const said = `${output[2]}`;
  if (refusal ? !said.includes(refusal) : status !== 0) throw new Error(`The run said: ${said}`);
  return JSON.parse(`${output[3]}`);
}

/** The quickest of three, since one run's noise is as large as a small script's cost. */
export const bestCostOfRun = (folder: string, run: Run): Cost =>
  [1, 2, 3].map(() => costOfRun(folder, run)).sort((a, b) => a.milliseconds - b.milliseconds)[0];
