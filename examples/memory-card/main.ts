// Prints a memory card, region by region. It writes nothing and presents no code.
import { toHex } from '@acr3901/codec';
import { MEMORY_CARD_MODELS, openMemoryCard } from '@acr3901/memory-cards';
import { createCard } from '@acr3901/simulator';
import { askForCard, refuse, run } from '../shared/run.js';

await run({
  // Nothing probes for the model: a command meant for another chip can change memory.
  parse: ([name]) =>
    MEMORY_CARD_MODELS.find((model) => model === name?.toUpperCase()) ??
    refuse(`Name the chip: ${MEMORY_CARD_MODELS.join(', ')}.`),
  simulatedCard: (model) => createCard(model),
  async work(reader, model, signal) {
    const channel = await askForCard(reader, { memoryCard: true, signal });
    const card = await openMemoryCard(channel, model, { signal });
    const { data } = await card.dump({ signal });
    for (const { name, kind, address, length } of card.map.regions) {
      console.log(`${name} (${kind}), ${length} bytes from ${address}`);
      const region = data.subarray(address, address + length);
      for (let at = 0; at < length; at += 16) {
        console.log(`  ${toHex(region.subarray(at, at + 16), ' ')}`);
      }
    }
  },
});
