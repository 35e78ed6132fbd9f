import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { milliseconds, seconds } from './arguments.js';
import { COMMANDS } from './commands/index.js';
import type { Context } from './context.js';
import { usageError } from './failure.js';

const FORCE = '--force';

const FOOTER = `
Try it with no reader: acr3901 --reader sim:thai-id read

The master key comes from --key-file or ACR3901_MASTER_KEY; without either,
the factory key is used, and no PIN is sent over Bluetooth.

Exit status: 0 done, 1 the reader or card failed or an expectation was not
met, 2 bad usage or missing consent, 130 interrupted.`;

/** The index of the first word that is neither a global option nor the value of one. */
function commandIndex(program: Command, args: string[]): number {
  let at = 0;
  while (args[at]?.startsWith('-')) {
    at += program.options.some(({ long, required }) => required && long === args[at]) ? 2 : 1;
  }
  return at;
}

/** Rewords the parser's error. `named` is the word that stands where a command should. */
function toUsageError({ code, message }: CommanderError, named: string | undefined): Error {
  const isCommand = named !== undefined && Object.hasOwn(COMMANDS, named);
  // The value of an unknown option may be a key or a code.
  let text = message.replace(/^error: /, '').replace(/(unknown option '[^=']*)=.*'/, "$1'");
  if (code === 'commander.help') {
    text = isCommand || named === undefined ? 'Name a command.' : `unknown command '${named}'`;
  }
  return usageError(`${text}\nSee acr3901 ${isCommand ? `${named} ` : ''}--help.`);
}

/** The parser, with the global options and no command yet. */
export function createProgram(): Command {
  return (
    new Command('acr3901')
      .description('Reads smart cards through an ACS ACR3901U-S1.')
      .version(version, '-V, --version', 'print the version')
      .option(
        '--reader <route>',
        'ble[:NAME], pcsc[:NAME], usb[:ID] or sim[:CARD] (default: ACR3901_READER, else ble)',
      )
      .option('--key-file <file>', 'read the master key from this file')
      .option('--factory-key', 'send PINs over Bluetooth even under the key that everyone knows')
      .option('--sim-state <file>', 'keep the simulated reader and card between commands')
      .option(
        '--timeout <seconds>',
        'the longest wait for one reply (default: 30, but 600 for an APDU over pcsc)',
        seconds,
      )
      .option(
        '--packet-delay <ms>',
        'pause between Bluetooth packets, if long commands time out',
        milliseconds,
      )
      .option('--json', 'print JSON')
      .option('--trace', 'show the traffic on stderr, without keys, PINs and personal data')
      .helpOption('-h, --help', 'show help')
      .helpCommand('help [command]', 'show help for a command')
      .addHelpText('after', FOOTER)
      .configureHelp({ showGlobalOptions: true })
      // Usage errors are thrown, and reported like any other.
      .configureOutput({ outputError: () => {} })
      .exitOverride()
  );
}

/** Loads the command that `args` name, and runs it. */
export async function execute(program: Command, args: string[], context: Context): Promise<void> {
  const at = commandIndex(program, args);
  const named = args[args[at] === 'help' ? at + 1 : at];
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    if (name === named) (await load()).define(command, context);
  }
  // After `mem`, --force is that command's own option, and must not also repeat a wrong key.
  if (named === 'mem') program.setOptionValue('force', args.slice(0, at).includes(FORCE));
  else program.option(FORCE, 'try a key that has failed on this reader before');
  const rest = args.filter((arg, i) => named !== 'mem' || arg !== FORCE || i > at);
  await program.parseAsync(rest, { from: 'user' }).catch((thrown) => {
    if (!(thrown instanceof CommanderError)) throw thrown;
    // With 0 it has printed the help or the version.
    if (thrown.exitCode !== 0) throw toUsageError(thrown, named);
  });
}
