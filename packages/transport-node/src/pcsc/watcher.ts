import { type ChildProcess, spawn } from 'node:child_process';

export type Report =
  | { type: 'status'; name: string; status: number }
  /** Every reader has been reported. */
  | { type: 'listed'; names: string[] }
  /** Events may have been missed, and only a new watcher can tell. */
  | { type: 'stale' }
  | { type: 'error'; code: string };

// pcsc-mini has no list call. The readers come as one burst of events, and no reader as silence,
// so the list is whole 25 ms after the last new name or a second after the start.
// Any busy or broken reader can make its thread drop events or die, while the service is well.
const SCRIPT = `
const quit = () => process.kill(process.pid, 'SIGKILL');
const send = (report) => process.send(report, (error) => error && quit());
const afterEvents = (delay, report) => setTimeout(() => setImmediate(() => send(report())), delay);
const known = new Map();
const listed = () => ({ type: 'listed', names: [...known.keys()] });
let timer, failure;
function onStatus(name, status) {
  if (!known.has(name)) {
    clearTimeout(timer);
    timer = afterEvents(25, listed);
  }
  if (known.get(name) !== status) send({ type: 'status', name, status });
  known.set(name, status);
}
function onError({ code }) {
  failure ??= afterEvents(100, () => (known.size ? { type: 'stale' } : { type: 'error', code }));
}
process.on('disconnect', quit).on('SIGINT', () => {});
try {
  globalThis.client = require(process.argv[1]).newClient();
  client.start(onStatus, onError);
  timer = afterEvents(1000, listed);
} catch (error) {
  onError(error);
}`;

/**
 * Runs pcsc-mini's monitor thread in a child process, which sends `Report` messages until it is
 * killed. In this process, stopping the thread just after an event could block for good, and
 * collecting it after the service has gone would be an uncaught exception.
 */
export function spawnWatcher(addonPath: string): ChildProcess {
  return spawn(process.execPath, ['-e', SCRIPT, addonPath], {
    env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    windowsHide: true,
  });
}
