// The top-level help. It does without the argument parser, whose loading is most of our start-up.
import { COMMANDS } from './commands/index.js';

type Row = readonly [term: string, description: string];

/** Each as the parser takes it and the help shows it. */
export const OPTIONS = {
  version: ['-V, --version', 'print the version'],
  reader: [
    '--reader <route>',
    'ble[:NAME], pcsc[:NAME], usb[:ID] or sim[:CARD] (default: ACR3901_READER, else ble)',
  ],
  keyFile: ['--key-file <file>', 'read the master key from this file'],
  simState: ['--sim-state <file>', 'keep the simulated reader and card between commands'],
  timeout: [
    '--timeout <seconds>',
    'the longest wait for one reply (default: 30, but 600 for an APDU over pcsc)',
  ],
  json: ['--json', 'print JSON'],
  trace: ['--trace', 'show the traffic on stderr, without keys and PINs'],
  force: ['--force', 'try a key that has failed on this reader before'],
  help: ['-h, --help', 'show help'],
} as const satisfies Record<string, Row>;

export const HELP_COMMAND: Row = ['help [command]', 'show help for a command'];

const FOOTER = `Try it with no reader: acr3901 --reader sim apdu 0084000008

The master key comes from --key-file or ACR3901_MASTER_KEY; without either,
the factory key is used. A few wrong keys lock a reader for good.

Exit status: 0 done, 1 the reader or card failed or an expectation was not
met, 2 bad usage or missing consent, 130 interrupted.`;

const NARROWEST_DESCRIPTION = 30;

/** The text of `acr3901 --help`, wrapped for the stream that it goes to. */
export function overview({ columns }: NodeJS.WriteStream): string {
  const options: Row[] = Object.values(OPTIONS);
  const commands = Object.entries(COMMANDS).map(([name, { summary }]): Row => [name, summary]);
  commands.push(HELP_COMMAND);

  const indent = Math.max(...[...options, ...commands].map(([term]) => `  ${term}  `.length));
  const room = Math.max((columns || 80) - indent, NARROWEST_DESCRIPTION);
  const fullLine = new RegExp(`(?=.{${room + 1}})(.{1,${room}}) `, 'g');
  const list = (rows: Row[]): string[] =>
    rows.map(
      ([term, text]) =>
        `  ${term}`.padEnd(indent) + text.replace(fullLine, `$1\n${' '.repeat(indent)}`),
    );

  return [
    'Usage: acr3901 [options] [command]',
    '\nTalks to smart cards through an ACS ACR3901U-S1.',
    '\nOptions:',
    ...list(options),
    '\nCommands:',
    ...list(commands),
    `\n${FOOTER}\n`,
  ].join('\n');
}
