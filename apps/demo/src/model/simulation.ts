import { CARD_TYPES, type CardType, describeCard } from '@acr3901/cards';
import {
  CARD_NAMES,
  type CardName,
  createCard,
  type SimulatedCard,
  SimulatedReader,
} from '@acr3901/simulator';
import { type Signal, signal } from '@preact/signals';

type Specimens = typeof import('@acr3901/simulator/specimens');

/** Belgian specimens that fail a check. */
const FAKES = { 'forged-id': 'Belgian card, forged', 'copied-id': 'Belgian card, copied' };
type FakeName = keyof typeof FAKES;

export type SimulatedName = CardType | FakeName | CardName;

export const SIMULATED_NAMES: SimulatedName[] = [
  ...CARD_TYPES,
  ...(Object.keys(FAKES) as FakeName[]),
  ...CARD_NAMES,
];
/** It has a photo. */
export const FIRST_CARD: SimulatedName = 'belgian-id';

export const isSpecimen = (name: string): name is CardType =>
  CARD_TYPES.some((type) => type === name);

export const isFake = (name: string): name is FakeName => name in FAKES;

export function titleOf(name: SimulatedName): string {
  if (isFake(name)) return FAKES[name];
  if (isSpecimen(name)) return describeCard({ type: name }).title;
  return name.startsWith('iso') ? `ISO 7816, T=${name === 'iso' ? 1 : 0}` : name;
}

function newCard(name: SimulatedName, { createSpecimen }: Specimens): SimulatedCard {
  // The second generation holds five times as much, which makes a long wait for a first look.
  if (name === 'tachograph') return createSpecimen(name, { generation: 1 });
  if (name === 'forged-id') return createSpecimen('belgian-id', {}, { forged: ['identity'] });
  if (name === 'copied-id') return createSpecimen('belgian-id', {}, { copied: true });
  return isSpecimen(name) ? createSpecimen(name) : createCard(name);
}

/** A simulated reader, and a drawer of cards that keep their contents while they are out. */
export class Simulation {
  // Packets take time, as on a radio, so that progress can be seen.
  readonly reader = new SimulatedReader({ connectionInterval: 4 });
  readonly inserted = signal(false);
  readonly isOn = signal(true);
  readonly cardName: Signal<SimulatedName>;
  readonly #drawer = new Map<SimulatedName, SimulatedCard>();
  readonly #specimens: Specimens;

  /** The specimens are fetched here, since a real reader does not need them. */
  static async start(cardName: SimulatedName): Promise<Simulation> {
    const specimens = await import('@acr3901/simulator/specimens').catch((cause: unknown) => {
      throw new Error('The simulated cards could not be fetched. Reload the page.', { cause });
    });
    return new Simulation(cardName, specimens);
  }

  private constructor(cardName: SimulatedName, specimens: Specimens) {
    this.#specimens = specimens;
    this.cardName = signal(cardName);
    this.insert();
  }

  choose(cardName: SimulatedName): void {
    this.cardName.value = cardName;
    if (!this.inserted.value) return;
    this.remove();
    this.insert();
  }

  insert(): void {
    const name = this.cardName.value;
    const card = this.#drawer.get(name) ?? newCard(name, this.#specimens);
    this.#drawer.set(name, card);
    this.reader.insert(card);
    this.inserted.value = true;
  }

  remove(): void {
    this.reader.remove();
    this.inserted.value = false;
  }

  /** No specimen passes under a state's anchors. These are for the simulated reader alone. */
  cardAnchors(): Uint8Array[] {
    return [this.#specimens.specimenRoot()];
  }

  tachographAnchors(): Uint8Array[] {
    return this.#specimens.specimenTachographRoots('p256');
  }

  toggleSwitch(): void {
    if (this.reader.isOn) this.reader.switchOff();
    else this.reader.switchOn();
    this.isOn.value = this.reader.isOn;
  }
}
