import { fstatSync, statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { decodeTextFile } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { Context } from '../../context.js';
import { usageError } from '../../failure.js';
import { readBytes } from '../../files.js';
import { toJson, writeLines } from '../../output.js';
import { withReader } from '../../readers.js';
import { parseLine } from './language.js';
import { RequestRunner } from './runner.js';

/** Room for the longest APDU, however its bytes are parted. */
const MAX_LINE = 512 * 1024;

/** A pipe is read as it comes, so that another program can send a line and wait for the answer. */
async function* standardInput(signal: AbortSignal): AsyncGenerator<string> {
  const isFile = fstatSync(0).isFile();
  // While its last stat was of a pipe, Node 20 follows no link to a module, and pnpm's are links.
  statSync(process.execPath);
  if (isFile) {
    yield decodeTextFile(await readBytes(process.stdin, 'the standard input', { signal }));
  } else yield* process.stdin.setEncoding('utf8');
}

/** Passes text on until a line is too long. Readline would hold one of any length. */
async function* bounded(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let length = 0;
  for await (const chunk of chunks) {
    for (const [part] of chunk.matchAll(/[^\r\n]+|[\r\n]+/g)) {
      length = /^[\r\n]/.test(part) ? 0 : length + part.length;
      if (length > MAX_LINE) throw usageError('The line is longer than the limit of 512 kB.');
      yield part;
    }
  }
}

/** Runs the lines of stdin as one batch, until one fails. */
export function runPiped(context: Context): Promise<void> {
  const { signal } = context;
  return withReader(context, async (reader) => {
    const session = new RequestRunner(reader);
    const input = Readable.from(bounded(standardInput(signal)));
    let number = 1;
    try {
      for await (const line of createInterface({ input, crlfDelay: Infinity, signal })) {
        if (signal.aborted) return;
        const request = parseLine(line);
        if (request) {
          const reply = await session.run(request, signal);
          if (!reply) return;
          const { document, lines } = reply;
          writeLines(
            process.stdout,
            context.json ? [toJson(document)] : lines.map(({ text }) => text),
          );
        }
        number++;
      }
    } catch (error) {
      if (!(error instanceof Acr3901Error)) throw error;
      const message = `Standard input, line ${number}: ${error.message}`;
      throw new Acr3901Error(error.code, message, { ...error, cause: error, line: number });
    }
  });
}
