import { fromHex, splitBytes, toHex } from '@acr3901/codec';
import { explainAtr, parseAtr } from '@acr3901/iso7816';
import { suggestModels } from '@acr3901/memory-cards';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { parseFrom, usageError } from '../failure.js';
import { table } from '../output.js';
import { withReader } from '../readers.js';

export function describeAtr(atr: Uint8Array): { document: object; lines: string[] } {
  const parsed = parseAtr(atr);
  const fields = explainAtr(atr);
  const models = suggestModels(atr);
  const rows = fields.flatMap(({ name, bytes, meaning }) =>
    splitBytes(bytes, 5).map((part, i) => [i ? '' : name, toHex(part, ' '), i ? '' : meaning]),
  );
  const protocols = parsed.protocols.map((protocol) => `T=${protocol}`).join(', ') || 'none';
  const lines = [
    toHex(atr, ' '),
    '',
    ...table(rows),
    '',
    models.length > 0 ? `A memory card; perhaps ${models.join(', ')}.` : `Protocols: ${protocols}.`,
    ...parsed.problems.map(({ message }) => `Problem: ${message}`),
  ];
  return { document: { atr, ...parsed, fiDi: toHex([parsed.fiDi]), fields, models }, lines };
}

function show(atr: Uint8Array, context: Context): void {
  const { document, lines } = describeAtr(atr);
  context.result(document, lines);
}

export function define(command: Command, context: Context): void {
  command
    .description("explain the card's answer to reset, or one that you give")
    .argument('[hex...]', 'an ATR; no reader is needed then')
    .action(async (hex: string[]) => {
      if (hex.length === 0) {
        const { signal } = context;
        return show(
          await withReader(context, async (reader) => (await reader.connect({ signal })).atr),
          context,
        );
      }
      const atr = parseFrom('The ATR', () => fromHex(hex.join(' ')));
      if (atr.length === 0) throw usageError('The ATR is empty.');
      return show(atr, context);
    });
}
