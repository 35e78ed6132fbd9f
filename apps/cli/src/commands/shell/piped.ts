import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import type { Context } from '../../context.js';
import { atLine } from '../../failure.js';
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

/** Runs the lines of stdin as one batch, until one fails. */
export function runPiped(context: Context): Promise<void> {
  const { signal } = context;
  return withReader(context, async (reader) => {
    const session = new Session(reader);
    const input = Readable.from(decode(process.stdin));
    let number = 0;
    for await (const line of createInterface({ input, crlfDelay: Infinity, signal })) {
      if (signal.aborted) return;
      number++;
      try {
        const request = parseLine(line);
        if (!request) continue;
        const reply = await session.run(request, signal);
        if (!reply) return;
        const { document, lines } = reply;
        writeLines(
          process.stdout,
          context.json ? [toJson(document)] : lines.map(({ text }) => text),
        );
      } catch (error) {
        throw atLine('Standard input', number, error);
      }
    }
  });
}
