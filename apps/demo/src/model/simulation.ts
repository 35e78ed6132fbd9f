import { type CardName, createCard, SimulatedReader } from '@acr3901/simulator';
import { Store } from './store.js';

export function describeCard(name: CardName): string {
  return (
    ({ iso: 'ISO 7816, T=1', 'iso-t0': 'ISO 7816, T=0' } as Record<string, string>)[name] ?? name
  );
}

/** A simulated reader, and a drawer of cards that keep their contents while they are out. */
export class Simulation extends Store {
  // Packets take time, as on a radio, so that progress can be seen.
  readonly reader = new SimulatedReader({ connectionInterval: 4 });
  inserted = false;
  cardName: CardName;
  readonly #drawer = new Map<CardName, ReturnType<typeof createCard>>();

  constructor(cardName: CardName) {
    super();
    this.cardName = cardName;
    this.insert();
  }

  choose(cardName: CardName): void {
    this.cardName = cardName;
    if (this.inserted) {
      this.remove();
      this.insert();
    } else this.changed();
  }

  insert(): void {
    const card = this.#drawer.get(this.cardName) ?? createCard(this.cardName);
    this.#drawer.set(this.cardName, card);
    this.reader.insert(card);
    this.inserted = true;
    this.changed();
  }

  remove(): void {
    this.reader.remove();
    this.inserted = false;
    this.changed();
  }
}
