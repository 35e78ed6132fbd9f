/** For a PC/SC call that is about to return, and the power-down behind it. */
const DRIVER_TIME = 500;

/**
 * Ends a command that may have left a call in the PC/SC driver. `process.exit` would wait for that
 * call's thread, for minutes if the card is slow. pcscd resets the card of a client that has gone.
 */
export async function leaveDriver(status: number, signal?: NodeJS.Signals): Promise<void> {
  // This timer does not hold the process, so with nothing stuck it ends here by itself.
  await new Promise((resolve) => {
    process.once('beforeExit', () => process.exit(status));
    setTimeout(resolve, DRIVER_TIME).unref();
  });
  // Unlike `exit`, it waits for no thread. It is out of reach without the optional package koffi.
  await import('koffi')
    .then(({ default: koffi }) => koffi.load(null).func('void _exit(int)')(status))
    .catch(() => {});
  // A shell reports a death by Ctrl-C as 130 too.
  if (signal) process.kill(process.pid, signal);
}
