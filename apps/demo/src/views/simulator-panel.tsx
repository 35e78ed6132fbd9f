import type { VNode } from 'preact';
import {
  isFake,
  isSpecimen,
  SIMULATED_NAMES,
  type Simulation,
  titleOf,
} from '../model/simulation.js';
import { Choice } from './parts.js';

const PINS: Record<string, string> = {
  'belgian-id': 'Its PIN is 1234.',
  'estonian-id': 'PIN1 is 1234, and PIN2 12345.',
  piv: 'Its PIN is 123456.',
  openpgp: 'Its PIN is 123456.',
};

function hintFor(name: string): string {
  if (isFake(name)) return 'It reads like a genuine card, until it is checked.';
  if (isSpecimen(name)) return `A made-up specimen. ${PINS[name] ?? ''}`;
  return name.startsWith('iso')
    ? 'The card has files 0101 to 0103 and the PIN 1234. 80 EE echoes data.'
    : 'A new memory card has all FF for any code or password.';
}

export function SimulatorPanel({ simulation }: { simulation: Simulation }): VNode {
  const { reader, cardName, inserted, isOn } = simulation;
  return (
    <section class="panel simulator">
      <Choice
        label="Simulated card"
        value={cardName.value}
        options={SIMULATED_NAMES}
        text={titleOf}
        onChange={(name) => simulation.choose(name)}
      />
      <div class="row even">
        <button
          type="button"
          class="small"
          onClick={() => (inserted.value ? simulation.remove() : simulation.insert())}
        >
          {inserted.value ? 'Remove' : 'Insert'}
        </button>
        <button type="button" class="small" onClick={() => simulation.toggleSwitch()}>
          {isOn.value ? 'Switch off' : 'Switch on'}
        </button>
        <button type="button" class="small" disabled={!isOn.value} onClick={() => reader.sleep()}>
          Fall asleep
        </button>
        <button
          type="button"
          class="small"
          disabled={!isOn.value}
          onClick={() => reader.dropLink()}
        >
          Drop the link
        </button>
      </div>
      <p class="hint">{hintFor(cardName.value)}</p>
    </section>
  );
}
