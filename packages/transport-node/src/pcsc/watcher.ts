import { spawn } from 'node:child_process';
import type { EventEmitter } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { nativeRequire } from '../native.js';

export type Report =
  | { kind: 'status'; name: string; status: number }
  /** Every reader has been reported. */
  | { kind: 'listed'; names: string[] }
  /** Events may have been missed, and only a new watcher can tell. */
  | { kind: 'stale' }
  | { kind: 'error'; code: string }
  /** The executable ran its own program in place of our script. */
  | { kind: 'not-node' };

/** A running watcher. `events` emits 'message' with each `Report`, 'error' and 'exit'. */
export interface Watcher {
  events: EventEmitter;
  kill(): void;
}

/** The part of Electron's main process that we use. */
interface Electron {
  app: { whenReady(): Promise<void> };
  utilityProcess?: {
    fork(file: string, args: [], options: object): EventEmitter & { kill(): boolean };
  };
}

/** Set in the watcher's environment. */
const MARKER = 'ACR3901_PCSC_WATCHER';

// pcsc-mini has no list call. The readers come as one burst of events, and no reader as silence,
// so the list is whole 25 ms after the last new name or a second after the start.
// Any busy or broken reader can make its thread drop events or die, while the service is well.
const script = (addonPath: string): string => `
const quit = () => process.kill(process.pid, 'SIGKILL');
const send = (report) =>
  process.parentPort
    ? process.parentPort.postMessage(report)
    : process.send(report, (error) => error && quit());
const afterEvents = (delay, report) => setTimeout(() => setImmediate(() => send(report())), delay);
const known = new Map();
const listed = () => ({ kind: 'listed', names: [...known.keys()] });
let timer, failure;
function onStatus(name, status) {
  if (!known.has(name)) {
    clearTimeout(timer);
    timer = afterEvents(25, listed);
  }
  if (known.get(name) !== status) send({ kind: 'status', name, status });
  known.set(name, status);
}
function onError({ code }) {
  failure ??= afterEvents(100, () => (known.size ? { kind: 'stale' } : { kind: 'error', code }));
}
process.on('disconnect', quit).on('SIGINT', () => {});
try {
  globalThis.client = require(${JSON.stringify(addonPath)}).newClient();
  client.start(onStatus, onError);
  timer = afterEvents(1000, listed);
} catch (error) {
  onError(error);
}`;

/**
 * Runs pcsc-mini's monitor thread in a child process until it is killed. In this process, stopping
 * the thread just after an event could block for good, and collecting it after the service has
 * gone would be an uncaught exception.
 */
export async function startWatcher(addonPath: string, nodePath?: string): Promise<Watcher> {
  if (process.env[MARKER]) {
    // This program was started as a watcher, and each copy of it would start another.
    process.send?.({ kind: 'not-node' } satisfies Report, () => {});
    throw new Error(`${process.execPath} does not run scripts as Node does.`);
  }
  const isElectronMain = 'type' in process && process.type === 'browser';
  if (isElectronMain && !nodePath) {
    const { app, utilityProcess }: Electron = nativeRequire()('electron');
    await app.whenReady();
    if (utilityProcess) return forkUtility(utilityProcess, addonPath);
  }
  // A single executable application ignores `-e`.
  const isSea = process.getBuiltinModule('node:sea')?.isSea();
  return spawnNode(nodePath ?? (isSea ? 'node' : process.execPath), addonPath);
}

function spawnNode(nodePath: string, addonPath: string): Watcher {
  const child = spawn(nodePath, ['-e', script(addonPath)], {
    env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1', [MARKER]: '1' },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    windowsHide: true,
  });
  return { events: child, kill: () => child.kill('SIGKILL') };
}

/**
 * A packaged Electron app may ignore ELECTRON_RUN_AS_NODE (the RunAsNode fuse), but can always
 * start a utility process. That takes a file, which a bundled app would not have of ours.
 */
function forkUtility(utility: NonNullable<Electron['utilityProcess']>, addonPath: string): Watcher {
  const folder = mkdtempSync(join(tmpdir(), 'acr3901-'));
  const file = join(folder, 'watcher.cjs');
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  writeFileSync(file, script(addonPath));
  const child = utility.fork(file, [], { stdio: 'ignore', serviceName: 'PC/SC watcher' });
  child.once('message', remove).once('exit', remove);
  // It cannot be killed until it has started.
  return { events: child, kill: () => child.kill() || child.once('spawn', () => child.kill()) };
}
