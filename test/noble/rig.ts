import { join } from 'node:path';
import { scratchFolder } from '../../apps/cli/test/run.js';
import { readJson } from '../support/needs.js';

/** The environment that puts a child process on a fake adapter, and what the adapter saw by exit. */
export function fakeAdapter(scene = {}) {
  const report = join(scratchFolder(), 'report.json');
  return {
    env: {
      NODE_OPTIONS: `--import=${new URL('preload.js', import.meta.url)}`,
      FAKE_HCI: JSON.stringify({ ...scene, report }),
    },
    report: () => readJson(report),
  };
}

export const IDLE = { connections: 0, scanning: false };
