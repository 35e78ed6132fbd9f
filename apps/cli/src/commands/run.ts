import { toHex } from '@acr3901/codec';
import {
  parseScript,
  runScript,
  SCRIPT_FORMATS,
  type Script,
  type ScriptOptions,
  type StepResult,
} from '@acr3901/iso7816/script';
import type { Reader, TraceEvent } from '@acr3901/reader';
import { type Command, Option } from 'commander';
import type { Context } from '../context.js';
import { answerTo, isPseudoApdu } from '../exchange.js';
import { usageError } from '../failure.js';
import { readBytes } from '../files.js';
import { withReader } from '../readers.js';

interface Options extends ScriptOptions {
  follow?: boolean;
  raw?: boolean;
  lastAttempt?: boolean;
}

/** Enough to write the largest memory card and check every byte. */
const MAX_SCRIPT = 2 * 2 ** 20;
/** The document is built in memory, with every response in it. */
const MAX_JSON_STEPS = 50_000;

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

/** The header and Lc stay, as in a trace. */
const masked = (command: Uint8Array, separator = ''): string =>
  Array.from(command, (byte, at) => (at < 5 ? toHex([byte]) : '**')).join(separator);

async function play(script: Script, context: Context, options: Options): Promise<void> {
  const { signal } = context;
  const steps: object[] = [];
  // The reader knows which commands hold a secret, and says so in its trace.
  let isSecret = false;
  const trace = ({ layer, direction, redacted }: TraceEvent): void => {
    if (layer === 'apdu' && direction === 'out') isSecret ||= redacted;
  };
  const show = (step: object, sent: string, received: string): void => {
    if (context.json) steps.push(step);
    context.result({ steps }, [`> ${sent}`, `< ${received}`.trimEnd()]);
  };
  const onResult = (result: StepResult): void => {
    if ('reset' in result) {
      show(result, 'RESET', `OK: ${toHex(result.atr, ' ')}`);
      return;
    }
    const { line, command, data, sw } = result;
    const print = isSecret ? masked : toHex;
    isSecret = false;
    const answer = answerTo(command, result);
    const step = { line, command: print(command), ...answer, data: toHex(data) };
    const response = toHex([...data, sw >> 8, sw & 0xff], ' ');
    show(step, print(command, ' '), `${response} : ${answer.meaning}`);
  };
  const work = async (reader: Reader): Promise<void> => {
    const card = await reader.connect({ signal, memoryCard: isForMemoryCard(script) });
    await runScript(card, script, { ...options, signal, onResult });
  };
  await withReader(context, work, { trace });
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
    .option('--last-attempt', 'allow an attempt at a PIN that may be the last')
    .option('--raw', 'do not guard PINs: ask the card nothing, and go on after a wrong one')
    .addHelpText('after', FOOTER)
    .action(async (file: string, options: Options) => {
      const script = await load(file, options, context);
      if (context.json && script.length > MAX_JSON_STEPS) {
        throw usageError(`With --json a script may have ${MAX_JSON_STEPS} steps. Split this one.`);
      }
      context.result({ steps: [] }, []);
      if (script.length === 0)
        return context.note('The script holds no command, so nothing was sent.');
      await play(script, context, options);
    });
}
