#!/usr/bin/env node
import { Context, type GlobalOptions } from './context.js';
import { describeFailure } from './failure.js';
import { toJson, writeLines } from './output.js';
import { createProgram, execute } from './program.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const STREAMS = [process.stdout, process.stderr];
const INTERRUPTED = 130;
/** How long a command gets to wind down after Ctrl-C. */
const GRACE_TIME = 5000;

const interruption = new AbortController();
const program = createProgram();
const context = new Context(() => program.opts<GlobalOptions>(), interruption.signal);
let received: NodeJS.Signals | undefined;
let brokenOutput: NodeJS.ErrnoException | undefined;

async function run(args: string[]): Promise<number> {
  try {
    await execute(program, args, context);
    if (context.json && context.document) writeLines(process.stdout, [toJson(context.document)]);
    return 0;
  } catch (thrown) {
    const { status, error } = describeFailure(thrown);
    if (error.code === 'ABORTED' && brokenOutput) return status;
    // A usage error may have stopped the parser before it came to --json.
    if (args.includes('--json'))
      writeLines(process.stdout, [toJson({ ...context.document, error })]);
    context.note(...`Error: ${error.message}`.split('\n'));
    if (error.outcomeUnknown) context.note('The last command may have been carried out.');
    return status;
  }
}

async function exit(status: number): Promise<never> {
  // If exiting has to wait after all, a signal must still end that wait.
  for (const name of SIGNALS) process.removeAllListeners(name);
  if (/^\s*pcsc/i.test(context.options.reader ?? process.env.ACR3901_READER ?? '')) {
    await (await import('./exit.js')).leaveDriver(status, received);
  }
  // Native Bluetooth and PC/SC modules can keep the event loop alive.
  process.exit(status);
}

let grace: NodeJS.Timeout | undefined;
for (const name of SIGNALS) {
  process.on(name, () => {
    received = name;
    interruption.abort();
    grace ??= setTimeout(() => {
      context.note('The command did not stop in time, and was cut off.');
      void exit(INTERRUPTED);
    }, GRACE_TIME);
  });
}
// Output that cannot be written ends the command in good order.
for (const stream of STREAMS) {
  stream.on('error', (error) => {
    brokenOutput ??= error;
    interruption.abort(error);
  });
}
// noble prints its warnings to stdout, where they would spoil the results.
console.log = console.error;

const status = await run(process.argv.slice(2));
await Promise.all(STREAMS.map((stream) => new Promise((flushed) => stream.write('', flushed))));
clearTimeout(grace);
// A closed pipe, as after `| head`, needs no words. A full disk does.
if (brokenOutput && brokenOutput.code !== 'EPIPE' && !received) {
  context.note(`Error: The output could not be written: ${brokenOutput.message}`);
  await exit(1);
}
await exit(interruption.signal.aborted ? INTERRUPTED : status);
