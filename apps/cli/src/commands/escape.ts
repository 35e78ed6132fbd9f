import { fromHex, toHex } from '@acr3901/codec';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { parseFrom, usageError } from '../failure.js';
import { confirm } from '../prompts.js';
import { withReader } from '../readers.js';
import { isOtherModel } from '../route.js';

const REWRITE_KEY = 0x07;

const MISCOUNTED = 'Warning: the second byte should count the data bytes after it, as in 04 00.';

const FOOTER = `
A body is a code, the number of data bytes, and the data. The reply has the
same form, with 80 added to the code.

Example, for the firmware version: acr3901 --reader sim escape 04 00`;

export function define(command: Command, context: Context): void {
  command
    .description('send a control command to the reader itself, and print the reply')
    .argument('<hex...>', "the command's body")
    .option('--yes', 'do not ask before a key rewrite (code 07)')
    .addHelpText('after', FOOTER)
    .action(async (hex: string[], { yes }: { yes?: boolean }) => {
      const body = parseFrom('The escape', () => fromHex(hex.join(' ')));
      if (body.length === 0) throw usageError('The escape is empty.');
      if (body[0] === REWRITE_KEY && !yes) {
        await confirm(context, [
          'Code 07 replaces the master key, and this command keeps no copy of it.',
          'The safe way is acr3901 key rotate.',
        ]);
      }
      const reply = await withReader(context, async (reader, key, ledger) => {
        if (body[1] !== body.length - 2 && !isOtherModel(context, reader)) context.note(MISCOUNTED);
        // Otherwise doctor would go on taking this key for a proven one, and spend an attempt.
        if (body[0] === REWRITE_KEY && key) await ledger?.record(reader.id, key, 'unanswered');
        return reader.escape(body, { signal: context.signal, consent: true });
      });
      context.result({ reply }, [toHex(reply, ' ')]);
    });
}
