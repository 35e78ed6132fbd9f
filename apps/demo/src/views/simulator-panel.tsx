import type { VNode } from 'preact';
import { isSpecimen, SIMULATED_NAMES, type Simulation, titleOf } from '../model/simulation.js';
import { useStore } from '../model/store.js';
import { Choice } from './parts.js';

function hintFor(name: string): string {
  if (isSpecimen(name)) return 'A specimen: its holder and its numbers are made up.';
  return name.startsWith('iso')
    ? 'The card has files 0101 to 0103 and the PIN 1234. 80 EE echoes data.'
    : 'A new memory card has all FF for any code or password.';
}

export function SimulatorPanel({ simulation }: { simulation: Simulation }): VNode {
  const { cardName, inserted, reader } = useStore(simulation);
  return (
    <section class="panel simulator">
      <header>
        <h2>Simulator</h2>
      </header>
      <div class="row">
        <Choice
          label="Simulated card"
          value={cardName}
          options={SIMULATED_NAMES}
          text={titleOf}
          onChange={(name) => simulation.choose(name)}
        />
        <button
          type="button"
          onClick={() => (inserted ? simulation.remove() : simulation.insert())}
        >
          {inserted ? 'Remove' : 'Insert'}
        </button>
      </div>
      <div class="row even">
        <button type="button" onClick={() => reader.sleep()}>
          Fall asleep
        </button>
        <button type="button" onClick={() => reader.dropLink()}>
          Drop the link
        </button>
      </div>
      <p class="hint">{hintFor(cardName)} </p>
    </section>
  );
}
