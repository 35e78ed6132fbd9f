import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import type { Card } from '@acr3901/reader';
import { Acr3901Error } from '@acr3901/types';
import { type Command, Option } from 'commander';
import type { Context } from '../../context.js';
import { isPseudoApdu, send } from '../../exchange.js';
import { atLine } from '../../failure.js';
import { readBytes } from '../../files.js';
import { withReader } from '../../readers.js';
import { decodeText } from '../../text.js';
import { findDifference } from './expectation.js';
import { FORMATS, type Script, type Step, stepsOf } from './script.js';

interface RunOptions extends Pick<Script, 'format' | 'unchecked'> {
  follow?: boolean;
}

const FOOTER = `
A script has one APDU a line, "reset", "exit" and # comments; a \\ at the end
of a line continues it. With --format acs each APDU is followed by a line with
the expected response, in which X matches any digit, and ; starts a comment.

Example: echo 00 84 00 00 08 | acr3901 --reader sim run -`;

async function load(file: string, options: RunOptions, context: Context): Promise<Script> {
  const piped = file === '-';
  if (piped && process.stdin.isTTY) context.note('Type the script, and end it with Ctrl-D.');
  const source = piped ? 'Standard input' : file;
  const what = piped ? 'the script on standard input' : `the script ${file}`;
  const bytes = await readBytes(piped ? process.stdin : file, what, { signal: context.signal });
  return { ...options, source, text: decodeText(bytes) };
}

/** Throws at the script's first fault. */
function survey(script: Script): { isEmpty: boolean; firstCommand?: Uint8Array } {
  let isEmpty = true;
  let firstCommand: Uint8Array | undefined;
  for (const step of stepsOf(script)) {
    isEmpty = false;
    if ('command' in step) firstCommand ??= step.command;
  }
  return { isEmpty, firstCommand };
}

async function play(script: Script, first: Card, follow: boolean, context: Context): Promise<void> {
  const { signal, json } = context;
  const steps: object[] = [];
  const show = (line: string, step?: object): void => {
    if (json && step) steps.push(step);
    context.result({ steps }, [line]);
  };
  let card = first;

  const reset = async ({ line }: Step): Promise<void> => {
    show('> RESET');
    card = await card.reset({ signal });
    show(`< OK: ${toHex(card.atr, ' ')}`.trimEnd(), { line, reset: true, atr: card.atr });
  };
  const exchange = async (line: number, command: Uint8Array): Promise<Uint8Array> => {
    show(`> ${toHex(command, ' ')}`);
    const answer = await send(card, command, { raw: !follow, signal });
    const response = concatBytes(answer.data, fromHex(answer.sw));
    show(`< ${toHex(response, ' ')} : ${answer.meaning}`, { line, command, ...answer });
    return response;
  };

  for (const step of stepsOf(script)) {
    const { line } = step;
    const failed = (error: unknown): never => {
      throw atLine(script.source, line, error);
    };
    if ('reset' in step) {
      await reset(step).catch(failed);
      continue;
    }
    const response = await exchange(line, step.command).catch(failed);
    const { expected } = step;
    const difference = expected && findDifference(expected, response);
    if (!difference) continue;
    const message = `${difference} The command is on line ${line}.`;
    throw atLine(script.source, expected.line, new Acr3901Error('MISMATCH', message));
  }
}

export function define(command: Command, context: Context): void {
  command
    .description('run a script of APDUs; all of it is checked before anything is sent')
    .argument('<file>', 'the script, or - for standard input')
    .addOption(
      new Option('--format <format>', "the script's format").choices(FORMATS).default('scriptor'),
    )
    .option('--follow', 'fetch what 61xx announces, and correct Le after 6Cxx')
    .addOption(
      new Option('--unchecked', 'also send APDUs whose Lc does not match their data').conflicts(
        'follow',
      ),
    )
    .addHelpText('after', FOOTER)
    .action(async (file: string, options: RunOptions) => {
      const script = await load(file, options, context);
      const { isEmpty, firstCommand } = survey(script);
      context.result({ steps: [] }, []);
      if (isEmpty) return context.note('The script holds no command, so nothing was sent.');
      await withReader(context, async (reader) => {
        const memoryCard = firstCommand && isPseudoApdu(firstCommand);
        const card = await reader.connect({ signal: context.signal, memoryCard });
        await play(script, card, options.follow === true, context);
      });
    });
}
