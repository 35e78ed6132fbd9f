import { Acr3901Error } from '@acr3901/types';
import { invalid } from './arguments.js';
import type { ErrorCounter } from './codes.js';
import { Draft, type MemoryDraft } from './draft.js';
import type { Change, RestorePlan } from './image.js';
import { canHideData, holds } from './map.js';
import type { MemoryCard } from './open.js';
import type {
  BytesOrHex,
  CodeOptions,
  ConsentOptions,
  ForceOptions,
  Password,
  PasswordName,
  ProgressOptions,
} from './options.js';

/**
 * The workings of a hex editor: read a card, unlock it, edit its `draft`, review and write. It
 * writes the edits and nothing else, and never presents a refused password again. Await each call
 * before the next.
 * @example
 * const editor = new MemoryEditor();
 * await editor.read(card);
 * editor.draft?.edit(0x20, [0xca, 0xfe]);
 * console.log((await editor.plan()).changes);
 * await editor.write();
 */
export class MemoryEditor {
  #draft: Draft | undefined;
  #counter: ErrorCounter | undefined;
  #password: PasswordName = { kind: 'write', set: 0 };
  #unlocked = false;
  #card: MemoryCard | undefined;
  #accepted: Password[] = [];
  /** A write was cut off, so the card may hold some of the edits. */
  #partlyWritten = false;

  get [Symbol.toStringTag](): string {
    return 'MemoryEditor';
  }

  /** The last reading, with its edits. Each `read` makes a new one. */
  get draft(): MemoryDraft | undefined {
    return this.#draft;
  }

  /** The counter of the card's code, or of `password`. */
  get counter(): Readonly<ErrorCounter> | undefined {
    return this.#counter;
  }

  /** The password that `present` sends, on a card that has several. */
  get password(): Readonly<PasswordName> {
    return this.#password;
  }

  /** Whether the card accepted the last `present`. */
  get unlocked(): boolean {
    return this.#unlocked;
  }

  /** Whether the draft shows the card as it is. If not, `read` it again. */
  get live(): boolean {
    return this.#card !== undefined && !this.#partlyWritten;
  }

  /** What unlocks this card, if anything does. */
  get secret(): 'code' | 'password' | undefined {
    const map = this.#draft?.map;
    if (map?.passwordSets) return 'password';
    // A prepaid card has a code too, but presenting it spends value.
    return map?.codeLength && map.family !== 'prepaid' ? 'code' : undefined;
  }

  /**
   * Reads a card into a new draft, and says what became of the edits. They pass to another driver
   * only if its card holds the same bytes, and never to a cell that is hidden or protected.
   * `force` takes an AT24C for the size that was named.
   */
  async read(
    card: MemoryCard,
    options?: ProgressOptions & ForceOptions,
  ): Promise<'kept' | 'some-dropped' | 'other-card'> {
    const sameDriver = card === this.#card;
    if (!sameDriver) {
      this.detach();
      this.#password = { kind: 'write', set: 0 };
    }
    const dump = await this.#withPasswords(card, (passwords) =>
      card.dump({ ...options, force: options?.force || canHideData(card.map), passwords }),
    );
    const locked = 'protect' in card ? await card.readProtection(0, card.size, options) : [];
    await this.#readCounter(card);
    const edits = [...(this.#draft?.edits ?? [])];
    const fits = sameDriver || this.#couldBe(card, dump.data);
    const draft = new Draft(card.map, dump, locked);
    [this.#card, this.#draft, this.#partlyWritten] = [card, draft, false];
    if (edits.length > 0 && !fits) return 'other-card';
    const dropped = edits.filter(([address, value]) => draft.edit(address, [value]) > 0);
    return dropped.length > 0 ? 'some-dropped' : 'kept';
  }

  /** Call it when the card loses power. It forgets the driver and passwords, and keeps the draft. */
  detach(): void {
    this.#card = this.#counter = undefined;
    this.#accepted = [];
    this.#unlocked = false;
  }

  /** Picks the password for `present`, and reads its counter. It costs no attempt. */
  async choosePassword(password: PasswordName): Promise<void> {
    this.#password = { ...password };
    await this.#readCounter(this.#need().card);
  }

  /** Sends the code or the chosen password once, and reads the zones that it may have opened. */
  async present(value: BytesOrHex, options?: CodeOptions & ProgressOptions): Promise<void> {
    const { card, draft } = this.#need();
    if (!this.secret) throw invalid(`An ${card.model} has no code that unlocks it.`);
    const password = { ...this.#password, value };
    this.#unlocked = false;
    try {
      if ('presentPassword' in card) await card.presentPassword(password, options);
      else if ('changeCode' in card) await card.presentCode(value, options);
    } catch (error) {
      await this.#readCounter(card).catch(() => {});
      throw error;
    }
    if (this.secret === 'password') {
      const { kind, set } = password;
      const others = this.#accepted.filter((old) => old.kind !== kind || old.set !== set);
      this.#accepted = [...others, password];
    }
    this.#unlocked = true;
    if (draft.unreadable.length > 0) await this.read(card, options);
    else await this.#readCounter(card);
  }

  /**
   * What `write` would do. If the card has changed since it was read, this reads it again and
   * rejects with `MISMATCH`; so it does for an edit in a zone that has closed. An AT24C is not
   * read again.
   */
  async plan(options?: ProgressOptions): Promise<RestorePlan> {
    const { card, draft } = this.#need();
    // An I2C chip has no rules to check, and reading a large one again takes minutes.
    if ('pageSize' in card) {
      return { changes: draft.changes(), blocked: [], skipped: [], unreadable: [], warnings: [] };
    }
    const plan = await this.#withPasswords(card, (passwords) =>
      card.planRestore(draft.edited(), { ...options, passwords }),
    );
    const closed = plan.unreadable.find((zone) =>
      [...draft.edits.keys()].some((at) => holds(zone, at)),
    );
    if (closed) {
      throw new Acr3901Error('MISMATCH', `The card now hides its ${closed.name}.`, {
        reason: `needs-${this.secret}`,
        remedy: `Present the ${this.secret} first.`,
      });
    }
    const isEdit = ({ address, after }: Change): boolean =>
      after.every((_, i) => draft.edits.has(address + i));
    if ([...plan.changes, ...plan.blocked].every(isEdit)) return plan;
    await this.read(card, options);
    throw new Acr3901Error('MISMATCH', 'The card has changed since it was read.', {
      reason: 'card-changed',
      remedy: 'Check your edits, and review again.',
    });
  }

  /** Writes the edits, reads them back, and gives their number. After a failure, `read` again. */
  async write(options?: ConsentOptions): Promise<number> {
    const { card, draft } = this.#need();
    const { changes, blocked, unreadable } = await this.plan(options);
    const [image, total] = [draft.edited(), draft.edits.size];
    // Forcing passes over the closed zones, which hold no edit. It must not pass over an edit.
    const force = unreadable.length > 0 && blocked.length === 0;
    try {
      if ('pageSize' in card) await writeRuns(card, changes, total, options);
      else
        await this.#withPasswords(card, (passwords) =>
          card.restore(image, { ...options, force, passwords }),
        );
    } catch (error) {
      // These refusals come before the first byte is written.
      const option = error instanceof Acr3901Error ? error.option : undefined;
      this.#partlyWritten = option !== 'consent' && option !== 'force';
      throw error;
    }
    draft.data.set(image);
    draft.edit(0, draft.edited());
    return total;
  }

  /** Whether a later reading can be of the card in the draft. */
  #couldBe({ model }: MemoryCard, data: Uint8Array): boolean {
    const draft = this.#draft;
    if (draft?.map.model !== model) return false;
    return data.every(
      (byte, at) => byte === draft.data[at] || (this.#partlyWritten && byte === draft.valueAt(at)),
    );
  }

  /** The driver presents these by itself, so after a refusal each call would cost an attempt. */
  async #withPasswords<T>(
    card: MemoryCard,
    work: (passwords: Password[]) => Promise<T>,
  ): Promise<T> {
    try {
      return await work(this.#accepted);
    } catch (error) {
      if (error instanceof Acr3901Error && error.attemptsLeft !== undefined) {
        this.#accepted = [];
        this.#unlocked = false;
        await this.#readCounter(card).catch(() => {});
      }
      throw error;
    }
  }

  async #readCounter(card: MemoryCard): Promise<void> {
    this.#counter = undefined;
    if ('presentPassword' in card) this.#counter = await card.readErrorCounter(this.#password);
    else if ('changeCode' in card) this.#counter = await card.readErrorCounter();
  }

  #need(): { card: MemoryCard; draft: Draft } {
    if (this.live && this.#card && this.#draft) return { card: this.#card, draft: this.#draft };
    throw new Acr3901Error('CARD_REMOVED', 'The card may not hold what was last read from it.', {
      remedy: 'Read it again.',
    });
  }
}

async function writeRuns(
  card: MemoryCard,
  changes: Change[],
  total: number,
  options?: ProgressOptions,
): Promise<void> {
  let earlier = 0;
  for (const { address, after } of changes) {
    await card.write(address, after, {
      ...options,
      onProgress: ({ done }) =>
        options?.onProgress?.({ phase: 'write', done: earlier + done, total }),
    });
    earlier += after.length;
  }
}
