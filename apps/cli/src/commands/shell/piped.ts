import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { Acr3901Error } from '@acr3901/types';
import type { Context } from '../../context.js';
import { usageError } from '../../failure.js';
import { MAX_TEXT } from '../../files.js';
import { toJson, writeLines } from '../../output.js';
import { withReader } from '../../readers.js';
import { parseLine } from './language.js';
import { Session } from './session.js';

/** Decodes as it goes, so that another program can send a line and wait for the answer. */
async function* decode(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const chunk of chunks) {
    // No UTF-8 starts with these bytes, and each byte-order mark of UTF-16 starts with one.
    decoder ??= new TextDecoder({ 0xff: 'utf-16le', 0xfe: 'utf-16be' }[chunk[0]]);
    yield decoder.decode(chunk, { stream: true });
  }
  yield decoder?.decode() ?? '';
}

/** Passes text on until a line is too long. Readline would hold one of any length. */
async function* bounded(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let length = 0;
  for await (const chunk of chunks) {
    const lines = chunk.split(/[\r\n]/);
    length += lines[0].length;
    if (length > MAX_TEXT) throw usageError('The line is longer than the limit of 16 MB.');
    if (lines.length > 1) length = lines[lines.length - 1].length;
    yield chunk;
  }
}

/** Runs the lines of stdin as one batch, until one fails. */
export function runPiped(context: Context): Promise<void> {
  const { signal } = context;
  return withReader(context, async (reader) => {
    const session = new Session(reader);
    const input = Readable.from(bounded(decode(process.stdin)));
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
