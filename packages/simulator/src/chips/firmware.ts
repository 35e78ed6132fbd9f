import {
  type Command,
  ensure,
  ensureHeader,
  isRead,
  ok,
  parseCommand,
  StatusError,
  SW,
  status,
} from './command.js';

/** Answers the commands of one power cycle. All that a chip forgets lives in this closure. */
export type CommandHandler = (command: Command) => Uint8Array;

/** One family of chips, together with the reader's routines for it. */
export interface Chip {
  /** The non-volatile bytes. The keys are field names of the saved form, so they never change. */
  readonly cells: { readonly memory: Uint8Array; readonly [field: string]: Uint8Array };
  /** For one-byte cells, the only values that the chip can hold. */
  readonly possible?: Readonly<Record<string, readonly number[]>>;
  /** Saved beside the cells, and given back as options on restoring. */
  settings?(): Record<string, string | number | boolean>;
  /** The four bytes that the reader wraps into an ATR. */
  header(): ArrayLike<number>;
  /** Powers the chip as a card of `type`. There is no handler if it cannot follow that protocol. */
  select(type: number): CommandHandler | undefined;
}

/** The part of the reader's memory card firmware that all types share. */
export class Firmware {
  readonly #chip: Chip;
  #handler: CommandHandler | undefined;

  constructor(chip: Chip) {
    this.#chip = chip;
  }

  reset(): void {
    this.#handler = undefined;
  }

  exchange(bytes: Uint8Array): Uint8Array {
    try {
      return this.#run(parseCommand(bytes));
    } catch (error) {
      if (error instanceof StatusError) return status(error.sw);
      throw error;
    }
  }

  #run(command: Command): Uint8Array {
    if (command.ins === 0xa4) {
      ensureHeader(command, 0, 1);
      const [type] = command.data;
      ensure(type >= 1 && type <= 9, SW.WRONG_DATA);
      // The reader cannot tell which chip it holds, so a wrong type succeeds too.
      this.#handler = this.#chip.select(type);
      return ok();
    }
    if (this.#handler) return this.#handler(command);
    // An ACR39U answers reads with no data until the type is selected.
    return isRead(command.ins) ? ok() : status(SW.OUT_OF_ORDER);
  }
}
