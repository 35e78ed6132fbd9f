import { createInterface } from 'node:readline';
import { toHex } from '@acr3901/codec';
import { describeStatus } from '@acr3901/iso7816';
import type { Command } from 'commander';
import type { Context } from '../../context.js';
import { withReader } from '../../readers.js';

export function define(command: Command, context: Context): void {
  const { signal } = context;
  command.description('send APDUs to the card, one a line').action(() =>
    withReader(context, async (reader) => {
      const card = await reader.connect({ signal });
      for await (const line of createInterface({ input: process.stdin, signal })) {
        const { data, sw } = await card.transmit(line, { signal });
        const response = { data, sw: toHex([sw >> 8, sw & 0xff]), meaning: describeStatus(sw) };
        context.event(response, `${toHex(data)} ${response.sw}  ${response.meaning}`.trim());
      }
    }),
  );
}
