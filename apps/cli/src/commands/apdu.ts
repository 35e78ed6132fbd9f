import { fromHex, splitBytes, toHex } from '@acr3901/codec';
import { encodeApdu, isSplitPin, PinGuard } from '@acr3901/iso7816';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { type Answer, isPseudoApdu, send, statusLine } from '../exchange.js';
import { parseFrom, usageError } from '../failure.js';
import { withReader } from '../readers.js';

const HEADER_LENGTH = 4;
const QUOTE_IT = 'Put an APDU that has spaces in quotes.';

/** One APDU per argument, unless the header is typed as separate bytes. */
function parseCommands(args: string[]): Uint8Array[] {
  const parts = args.map((arg, i) => parseFrom(`Argument ${i + 1}`, () => fromHex(arg)));
  const separateBytes = parts.slice(0, HEADER_LENGTH).every((part) => part.length === 1);
  if (separateBytes) return [parseFrom('APDU 1', () => encodeApdu(args.join(' ')))];
  const split = parts.findIndex((part, i) => i > 0 && isSplitPin(parts[i - 1], part));
  if (split > 0) {
    throw usageError(
      `Argument ${split + 1} looks like the PIN of the APDU before it, so nothing was sent.\n${QUOTE_IT}`,
    );
  }
  try {
    return parts.map((part, i) => parseFrom(`APDU ${i + 1}`, () => encodeApdu(part)));
  } catch (cause) {
    // Too short for a header, so more likely a piece of the APDU before it.
    if (!parts.slice(1).some((part) => part.length < HEADER_LENGTH)) throw cause;
    throw usageError(`${(cause as Error).message}\n${QUOTE_IT}`, cause);
  }
}

export function define(command: Command, context: Context): void {
  command
    .description('send APDUs to the card; all are checked before any is sent')
    .argument('<hex...>', 'one APDU per argument, or one APDU as separate bytes')
    .option('--raw', 'send them untouched: do not follow 61xx or 6Cxx, and do not guard PINs')
    .option('--last-attempt', 'allow an attempt at a PIN that may be the last')
    .action(async (args: string[], options: { raw?: boolean; lastAttempt?: boolean }) => {
      const commands = parseCommands(args);
      const { signal } = context;
      await withReader(context, async (reader) => {
        const card = await reader.connect({ signal, memoryCard: isPseudoApdu(commands[0]) });
        const guard = new PinGuard();
        const responses: Answer[] = [];
        for (const command of commands) {
          const answer = await send(card, command, { ...options, guard, signal });
          responses.push(answer);
          // The command is not echoed: it may hold a PIN.
          context.result({ responses }, [
            ...splitBytes(answer.data, 32).map((line) => toHex(line, ' ')),
            statusLine(answer),
          ]);
        }
      });
    });
}
