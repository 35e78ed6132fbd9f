#!/usr/bin/env node
import { CommanderError } from 'commander';
import { describeFailure } from './failure.js';
import { toJson, writeLines } from './output.js';
import { createProgram } from './program.js';

const SIGNALS = ['SIGINT', 'SIGTERM'];
const STREAMS = [process.stdout, process.stderr];
const INTERRUPTED = 130;
/** How long a command gets to wind down after Ctrl-C. */
const GRACE_TIME = 5000;

async function run(signal: AbortSignal): Promise<number> {
  const { context, execute } = createProgram(process.argv.slice(2), signal);
  try {
    await execute();
    if (context.json && context.document) writeLines(process.stdout, [toJson(context.document)]);
    return 0;
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return 0;
    const { status, error } = describeFailure(thrown);
    if (error.code === 'ABORTED' && signal.reason?.code === 'EPIPE') return status;
    // A usage error may have stopped the parser before it came to --json.
    if (process.argv.includes('--json'))
      writeLines(process.stdout, [toJson({ ...context.document, error })]);
    context.note(...`Error: ${error.message}`.split('\n'));
    if (error.outcomeUnknown) context.note('The last command may have been carried out.');
    return status;
  }
}

const interruption = new AbortController();
for (const name of SIGNALS) {
  process.on(name, () => {
    interruption.abort();
    setTimeout(() => process.exit(INTERRUPTED), GRACE_TIME);
  });
}
// A closed pipe, as after `| head`, ends the command in good order, and quietly.
for (const stream of STREAMS) stream.on('error', (error) => interruption.abort(error));
// noble prints its warnings to stdout, where they would spoil the results.
console.log = console.error;

const status = await run(interruption.signal);
await Promise.all(STREAMS.map((stream) => new Promise((flushed) => stream.write('', flushed))));
// Exiting waits for a PC/SC call that is stuck in the driver; a signal must still end that wait.
for (const name of SIGNALS) process.removeAllListeners(name);
// Native Bluetooth and PC/SC modules can keep the event loop alive.
process.exit(interruption.signal.aborted ? INTERRUPTED : status);
