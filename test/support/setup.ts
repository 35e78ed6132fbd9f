import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeEach } from 'vitest';

fc.configureGlobal({ seed: Number(process.env.ACR3901_TEST_SEED ?? 3901) });

// Each test has a state folder of its own, so none touches the machine's or another's key records.
const home = mkdtempSync(join(tmpdir(), 'acr3901-state-'));
process.env.XDG_STATE_HOME = home;
beforeEach(({ task }) => {
  process.env.XDG_STATE_HOME = join(home, task.id);
});
afterAll(() => rmSync(home, { recursive: true, force: true }));
