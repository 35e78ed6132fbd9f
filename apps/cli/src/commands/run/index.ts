import { toHex } from '@acr3901/codec';
import {
  parseScript,
  runScript,
  SCRIPT_FORMATS,
  type Script,
  type ScriptOptions,
} from '@acr3901/iso7816/script';
import type { Card } from '@acr3901/reader';
import { type Command, Option } from 'commander';
import type { Context } from '../../context.js';
import { answerTo, isPseudoApdu } from '../../exchange.js';
import { readBytes } from '../../files.js';
import { withReader } from '../../readers.js';

/** Enough to write the largest memory card and check every byte. */
const MAX_SCRIPT = 2 * 2 ** 20;

const FOOTER = `
A script has one APDU a line, "reset", "exit" and # or // comments; a \\ at the
end of a line continues it. With --format acs each APDU is followed by a line
with the expected response, in which X matches any digit; ; starts a comment too.

Example: echo 00 84 00 00 08 | acr3901 --reader sim run -`;

async function load(file: string, options: ScriptOptions, context: Context): Promise<Script> {
  const piped = file === '-';
  if (piped && process.stdin.isTTY) context.note('Type the script, and end it with Ctrl-D.');
  const what = piped ? 'the script on standard input' : `the script ${file}`;
  const bytes = await readBytes(piped ? process.stdin : file, what, {
    limit: MAX_SCRIPT,
    signal: context.signal,
  });
  const source = piped ? 'Standard input' : file;
  return parseScript(bytes, { ...options, source });
}

function isForMemoryCard(script: Script): boolean {
  for (const step of script) if ('command' in step) return isPseudoApdu(step.command);
  return false;
}

async function play(script: Script, card: Card, context: Context, follow?: boolean): Promise<void> {
  const steps: object[] = [];
  const show = (line: string, step?: object): void => {
    if (context.json && step) steps.push(step);
    context.result({ steps }, [line]);
  };
  await runScript(card, script, {
    follow,
    signal: context.signal,
    onStep: (step) => show(`> ${'command' in step ? toHex(step.command, ' ') : 'RESET'}`),
    onResult(result) {
      if ('reset' in result) return show(`< OK: ${toHex(result.atr, ' ')}`.trimEnd(), result);
      const { line, command, data, sw } = result;
      const answer = answerTo(command, result);
      const response = toHex([...data, sw >> 8, sw & 0xff], ' ');
      return show(`< ${response} : ${answer.meaning}`, { line, command, ...answer });
    },
  });
}

export function define(command: Command, context: Context): void {
  command
    .description('run a script of APDUs; all of it is checked before anything is sent')
    .argument('<file>', 'the script, or - for standard input')
    .addOption(
      new Option('--format <format>', "the script's format")
        .choices(SCRIPT_FORMATS)
        .default('scriptor'),
    )
    .option('--follow', 'fetch what 61xx announces, and correct Le after 6Cxx')
    .addOption(
      new Option('--unchecked', 'also send APDUs whose Lc does not match their data').conflicts(
        'follow',
      ),
    )
    .addHelpText('after', FOOTER)
    .action(async (file: string, options: ScriptOptions & { follow?: boolean }) => {
      const script = await load(file, options, context);
      context.result({ steps: [] }, []);
      if (script.length === 0)
        return context.note('The script holds no command, so nothing was sent.');
      await withReader(context, async (reader) => {
        const memoryCard = isForMemoryCard(script);
        const card = await reader.connect({ signal: context.signal, memoryCard });
        await play(script, card, context, options.follow);
      });
    });
}
