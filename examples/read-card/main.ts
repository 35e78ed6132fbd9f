// Prints what an ID, health, payment or other known card says.
import { describeCard, readCard } from '@acr3901/cards';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { askForCard, run } from '../shared/run.js';

await run({
  parse() {},
  simulatedCard: () => createSpecimen('belgian-id'),
  async work(reader, _, signal) {
    const data = await readCard(await askForCard(reader, { signal }), { signal });
    const { title, fields } = describeCard(data);
    console.log(title);
    // The text is the card's. Unlike a plain log, this escapes any control characters in it.
    console.log(Object.fromEntries(fields.map(({ label, value }) => [label, value])));
  },
});
