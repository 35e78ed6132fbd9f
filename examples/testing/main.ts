// Runs the application that application.test.ts tests.
import { toHex } from '@acr3901/codec';
import { askForCard, run } from '../shared/run.js';
import { cardRandom } from './application.js';

await run({
  parse() {},
  async work(reader, _, signal) {
    await askForCard(reader, { signal });
    console.log(toHex(await cardRandom(reader, signal), ' '));
  },
});
