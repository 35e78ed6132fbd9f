/**
 * Answers one APDU, with SW1 SW2 at the end. If it throws, the card falls mute, and
 * the caller's error has that as its `cause`.
 */
export type CardFunction = (command: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** What survives a power cycle of a card, as plain JSON. */
export interface SavedCard {
  model: string;
  [field: string]: unknown;
}

/** A card for the simulated reader. */
export interface SimulatedCard {
  /** Read at each power-on. A card whose ATR is empty is mute then, as some memory cards are. */
  readonly atr: Uint8Array;
  exchange: CardFunction;
  /** Called when power is applied or cut: forget selections and verified codes. */
  reset?(): void;
  /** The built-in cards and the specimens have it. For your own, see `RestoreOptions`. */
  save?(): SavedCard;
}
