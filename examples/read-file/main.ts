// Prints a file of an ISO 7816-4 card.
import { toHex } from '@acr3901/codec';
import { readBinary, select } from '@acr3901/iso7816';
import { askForCard, hexNumber, run } from '../shared/run.js';

await run({
  parse: ([id]) => hexNumber(id, 4, "the file's identifier"),
  async work(reader, file, signal) {
    const card = await askForCard(reader, { signal });
    // In a transaction, no other program can select another file between the two steps.
    const content = await card.transaction(
      async (channel) => {
        await select(channel, { file }, { signal });
        return readBinary(channel, { signal });
      },
      { signal },
    );
    for (let at = 0; at < content.length; at += 16) {
      console.log(toHex(content.subarray(at, at + 16), ' '));
    }
  },
});
