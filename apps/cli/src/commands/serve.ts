import { type CardData, readCard, toPerson } from '@acr3901/cards';
import type { Card, ReadOptions, WatchState } from '@acr3901/reader';
import { serveWatch } from '@acr3901/serve';
import type { Command } from 'commander';
import { port } from '../arguments.js';
import type { Context } from '../context.js';
import { describeFailure, usageError } from '../failure.js';
import { readText } from '../files.js';
import { withOpener } from '../readers.js';
import { addReadingOptions, photoOf, type ReadingFlags, readOptions } from '../reading.js';
import { announcing, durationOption, untilStopped, withWatch } from '../watching.js';

interface Flags extends ReadingFlags {
  origin: string[];
  tokenFile?: string;
  port: number;
  photo?: boolean;
  duration?: number;
}

const VARIABLE = 'ACR3901_SERVE_TOKEN';

const FOOTER = `
Example:
  acr3901 key generate token.txt
  acr3901 serve --origin https://desk.example --token-file token.txt

The page: new EventSource('http://127.0.0.1:3901/events?token=' + token)`;

async function readToken(file?: string): Promise<string> {
  const text = file === undefined ? process.env[VARIABLE] : await readText(file, 'the token file');
  if (text !== undefined) return text.trim();
  throw usageError(
    `Give a token with --token-file or in ${VARIABLE}. "acr3901 key generate FILE" makes one.`,
  );
}

function format({ error, ...state }: WatchState<CardData>): object {
  const photo = photoOf(state.data);
  return {
    ...state,
    person: toPerson(state.data),
    photoUrl: photo && `data:image/jpeg;base64,${Buffer.from(photo).toString('base64')}`,
    error: error && describeFailure(error).error,
  };
}

async function serve(flags: Flags, context: Context): Promise<void> {
  const token = await readToken(flags.tokenFile);
  const read = (card: Card, call: ReadOptions): Promise<CardData> =>
    readCard(card, { ...readOptions(flags), photo: flags.photo === true, ...call });
  const options = { read, duration: flags.duration };
  await withOpener(context, (open) =>
    withWatch(announcing(open, context), context, options, async (watch) => {
      const { origin: origins, port } = flags;
      const { url, close } = await serveWatch(watch, { origins, token, port, format });
      context.event({ event: 'listening', url }, `Serving ${origins.join(', ')} at ${url}`);
      await untilStopped(watch).finally(close);
    }),
  );
}

export function define(command: Command, context: Context): void {
  command
    .description('show each card to a page in any browser on this machine, until Ctrl-C')
    .requiredOption(
      '--origin <origin>',
      'a site that may see the cards, such as https://desk.example; may be repeated',
      (origin: string, earlier: string[] = []) => [...earlier, origin],
    )
    .option('--token-file <file>', `a file with the token that pages show (default: ${VARIABLE})`)
    .option('--port <number>', 'the port on 127.0.0.1; with 0 the system chooses', port(0), 3901)
    .option('--photo', "also read the card's photo");
  addReadingOptions(command)
    .addOption(durationOption())
    .addHelpText('after', FOOTER)
    .action((flags: Flags) => serve(flags, context));
}
