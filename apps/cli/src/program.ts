import { Command, CommanderError } from 'commander';
import { version } from '../package.json';
import { seconds } from './arguments.js';
import { COMMANDS } from './commands/index.js';
import type { Context } from './context.js';
import { usageError } from './failure.js';
import { HELP_COMMAND, OPTIONS, overview } from './overview.js';

const [FORCE] = OPTIONS.force;

/** The index of the first word that is neither a global option nor the value of one. */
function commandIndex(program: Command, args: string[]): number {
  let at = 0;
  while (args[at]?.startsWith('-')) {
    at += program.options.some(({ long, required }) => required && long === args[at]) ? 2 : 1;
  }
  return at;
}

/** Rewords the parser's complaint. `named` is the word that stands where a command should. */
function misuse({ code, message }: CommanderError, named: string | undefined): Error {
  const isCommand = named !== undefined && Object.hasOwn(COMMANDS, named);
  // The value of an unknown option may be a key or a code.
  let said = message.replace(/^error: /, '').replace(/(unknown option '[^=']*)=.*'/, "$1'");
  if (code === 'commander.help') {
    said = isCommand || named === undefined ? 'Name a command.' : `unknown command '${named}'`;
  }
  return usageError(`${said}\nSee acr3901 ${isCommand ? `${named} ` : ''}--help.`);
}

/** The parser, with the global options and no command yet. */
export function createProgram(): Command {
  const program = new Command('acr3901')
    .version(version, ...OPTIONS.version)
    .option(...OPTIONS.reader)
    .option(...OPTIONS.keyFile)
    .option(...OPTIONS.simState)
    .option(...OPTIONS.timeout, seconds)
    .option(...OPTIONS.json)
    .option(...OPTIONS.trace)
    .helpOption(...OPTIONS.help)
    .helpCommand(...HELP_COMMAND)
    .configureHelp({ showGlobalOptions: true })
    // Usage errors are thrown, and reported like any other.
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  program.helpInformation = (use) => overview(use?.error ? process.stderr : process.stdout);
  return program;
}

/** Loads the command that `args` name, and runs it. */
export async function execute(program: Command, args: string[], context: Context): Promise<void> {
  const at = commandIndex(program, args);
  const named = args[args[at] === 'help' ? at + 1 : at];
  for (const [name, { load }] of Object.entries(COMMANDS)) {
    const command = program.command(name);
    if (name === named) (await load()).define(command, context);
  }
  // After `mem`, --force is that command's own option, and must not also repeat a wrong key.
  if (named === 'mem') program.setOptionValue('force', args.slice(0, at).includes(FORCE));
  else program.option(...OPTIONS.force);
  const rest = args.filter((arg, i) => named !== 'mem' || arg !== FORCE || i > at);
  await program.parseAsync(rest, { from: 'user' }).catch((thrown) => {
    if (!(thrown instanceof CommanderError)) throw thrown;
    // With 0 it has printed the help or the version.
    if (thrown.exitCode !== 0) throw misuse(thrown, named);
  });
}
