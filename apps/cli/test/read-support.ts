import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SimulatedReader } from '@acr3901/simulator';
import { scratchFolder } from '@acr3901-internal/testing/cli';

/** The options for a simulated reader that holds this card. */
export function holding(card) {
  const file = join(scratchFolder(), 'state.json');
  writeFileSync(file, JSON.stringify(new SimulatedReader({ card }).save()));
  return ['--reader', 'sim', '--sim-state', file];
}
