import type { Command } from 'commander';
import type { Context } from '../../context.js';
import { runConsole } from './console.js';
import { HELP } from './language.js';
import { runPiped } from './piped.js';

const FOOTER = `
${HELP.join('\n')}

If stdin is not a terminal, its lines run in order until one fails.`;

export function define(command: Command, context: Context): void {
  command
    .description('talk to the card line by line, with history, completion and live events')
    .addHelpText('after', FOOTER)
    .action(() => {
      const screen = [process.stderr, process.stdout].find(({ isTTY }) => isTTY);
      return process.stdin.isTTY && screen ? runConsole(context, screen) : runPiped(context);
    });
}
