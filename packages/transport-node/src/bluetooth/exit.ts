/** Dying of the signal would skip the 'exit' listeners, which end scans and connections. */
function exitUnlessHandled(): void {
  if (process.listenerCount('SIGINT') === 0) process.exit(130);
}

const tasks = new Set<() => void>();

function runTasks(): void {
  for (const task of tasks) task();
}

/**
 * Until the returned function is called, a Ctrl-C that the program does not handle is an orderly
 * exit, and `task` runs at any exit.
 */
export function guardExit(task: () => void = () => {}): () => void {
  if (tasks.size === 0) process.on('exit', runTasks);
  if (!process.listeners('SIGINT').includes(exitUnlessHandled)) {
    process.prependOnceListener('SIGINT', exitUnlessHandled);
  }
  tasks.add(task);
  return () => {
    tasks.delete(task);
    if (tasks.size === 0) process.off('exit', runTasks).off('SIGINT', exitUnlessHandled);
  };
}
