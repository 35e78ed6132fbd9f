import { join } from 'node:path';
import { scratchFolder } from '../cli.js';
import { readJson } from '../needs.js';
import { NO_BUS } from './no-bus.js';

/** The environment that puts a child process on a fake adapter, and what the adapter saw by exit. */
export function fakeAdapter(scene = {}) {
  const report = join(scratchFolder(), 'report.json');
  return {
    env: {
      NODE_OPTIONS: `--import=${new URL('preload.js', import.meta.url)}`,
      DBUS_SYSTEM_BUS_ADDRESS: NO_BUS,
      FAKE_HCI: JSON.stringify({ ...scene, report }),
    },
    report: () => readJson(report),
  };
}

export const IDLE = { connections: 0, scanning: false };
