import {
  MAX_DUMP_FILE_SIZE,
  type MemoryCard,
  type MemoryCardModel,
  type MemoryDraft,
  MemoryEditor,
  openMemoryCard,
  type PasswordName,
  type Progress,
  parseDump,
  parseWriteData,
  type Region,
  type RestorePlan,
} from '@acr3901/memory-cards';
import type { Card } from '@acr3901/reader';
import { hasCode } from '@acr3901/types';
import { signal } from '@preact/signals';
import { download } from '../download.js';
import { count, describeError } from '../format.js';
import type { Session } from './session.js';
import { bad, good, type Message, Task, type TaskOptions, warning } from './task.js';

const DROPPED = {
  'other-card': 'This card holds other bytes, so your edits were dropped.',
  'some-dropped': 'Edits to cells that are now hidden or protected were dropped.',
};

/** The reader's commands B0 to B4 read a memory card, and no others do. */
const onlyReads = ([, ins]: Uint8Array): boolean => ins >= 0xb0 && ins <= 0xb4;

/** The Memory tab: an editor, on the session's card. */
export class MemoryTool {
  readonly task = new Task<Progress>();
  readonly plan = signal<RestorePlan>();
  /** Commands from the APDU tab may have changed the card's bytes, attempts or lock. */
  readonly stale = signal(false);
  readonly #editor = new MemoryEditor();
  /** The editor changes in place, so this tells the views that it has. */
  readonly #revision = signal(0);
  readonly #session: Session;
  #open: { card: Card; driver: MemoryCard } | undefined;
  /** The zones that this card hides until it is unlocked. */
  #lockedZones: readonly Region[] = [];
  /** The session's `insertion` when the card was last read, and when the edits were begun. */
  #readIn = 0;
  #editedIn = 0;

  constructor(session: Session) {
    this.#session = session;
    session.insertion.subscribe(() => this.task.dismissSuccess());
    session.card.subscribe((card) => {
      if (card === this.#open?.card) return;
      this.#detach();
      this.stale.value = false;
    });
  }

  get editor(): MemoryEditor {
    this.#revision.value;
    return this.#editor;
  }

  get editCount(): number {
    return this.editor.draft?.edits.size ?? 0;
  }

  /** Two blank cards read alike, so only the slot can tell that the edits were meant for another. */
  get cardChanged(): boolean {
    return this.#editedIn !== this.#readIn;
  }

  onConsoleCommand(command: Uint8Array): void {
    if (!this.#open || onlyReads(command)) return;
    this.#detach();
    this.stale.value = true;
  }

  /** Reads a stale card again, unless that needs a question. */
  refresh(): void {
    const model = this.#editor.draft?.map.model;
    if (this.stale.value && model && !this.#riskToEdits(model)) this.read(model);
  }

  async read(model: MemoryCardModel): Promise<void> {
    const risk = this.#riskToEdits(model);
    if (risk && !confirm(`${risk} Read the card?`)) return;
    return this.#run(async (options) => {
      const { draft } = this.#editor;
      const card = await this.#session.connect();
      const insertion = this.#session.insertion.value;
      const sameCard = insertion === this.#readIn && model === draft?.map.model;
      const edits = [...(draft?.edits ?? [])];
      const reopen = this.#open?.driver.model !== model;
      this.stale.value = false;
      if (reopen) this.#detach();
      this.#open ??= { card, driver: await openMemoryCard(card, model, options) };
      const { driver } = this.#open;
      let outcome = await this.#editor.read(driver, options).catch((error) => {
        // No read tells a smaller chip from one that holds the same bytes twice.
        const isInDoubt = hasCode(error, 'INVALID_ARGUMENT') && error.reason === 'wrong-model';
        if (!isInDoubt || !confirm(`${error.problem} Read it all the same?`)) throw error;
        return this.#editor.read(driver, { ...options, force: true });
      });
      const fresh = this.#editor.draft as MemoryDraft;
      this.#readIn = insertion;
      if (reopen) this.#lockedZones = fresh.unreadable;
      // The editor goes by the bytes, which the APDU tab may have changed.
      if (outcome === 'other-card' && sameCard) {
        const dropped = edits.filter(([address, value]) => fresh.edit(address, [value]) > 0);
        outcome = dropped.length > 0 ? 'some-dropped' : 'kept';
      }
      return outcome === 'kept' ? undefined : warning(DROPPED[outcome]);
    });
  }

  choosePassword(password: PasswordName): Promise<void> {
    return this.#run(async () => void (await this.#editor.choosePassword(password)));
  }

  present(value: string, lastAttempt: boolean): Promise<void> {
    return this.#run(async (options) => {
      await this.#editor.present(value, { ...options, lastAttempt });
      return good(`The card accepted the ${this.#editor.secret}.`);
    });
  }

  /** Takes bytes, or hex as it was typed or pasted. Returns how far the cursor moves. */
  edit(address: number, input: ArrayLike<number> | string): number {
    if (this.task.busy.value) return 0;
    if (this.editCount === 0) this.#editedIn = this.#readIn;
    try {
      const bytes = typeof input === 'string' ? parseWriteData(input, address) : input;
      const leftOut = this.#editor.draft?.edit(address, bytes);
      this.task.message.value = leftOut
        ? warning(`${count(leftOut, 'byte')} fell outside the editable cells.`)
        : undefined;
      return bytes.length;
    } catch (error) {
      this.task.message.value = bad(`Nothing was pasted. ${describeError(error)}`);
      return 0;
    } finally {
      this.#revision.value++;
    }
  }

  /** Asks, if there are edits to lose. */
  mayDiscard(): boolean {
    const edits = count(this.editCount, 'edited byte');
    return this.editCount === 0 || confirm(`Discard ${edits}, not yet written to the card?`);
  }

  discard(draft: MemoryDraft): void {
    if (this.mayDiscard()) this.edit(0, draft.data);
  }

  /** Saves what the grid shows. */
  saveDump(draft: MemoryDraft): void {
    const name = `${draft.map.model}.bin`;
    const bytes = draft.data.map((_, address) => draft.valueAt(address));
    download(name, bytes);
    const edits = `, with ${count(this.editCount, 'edited byte')} not yet written to the card`;
    this.task.message.value = good(`Saved ${name}${this.editCount > 0 ? edits : ''}.`);
  }

  loadDump(draft: MemoryDraft, file: File): Promise<void> {
    const { name } = file;
    return this.#run(async () => {
      if (file.size > MAX_DUMP_FILE_SIZE) return bad(`${name} is too large for a dump.`);
      const bytes = new Uint8Array(await file.arrayBuffer());
      const dump = parseDump(bytes, draft.map.model, { name, current: draft.data });
      if (!this.mayDiscard()) return undefined;
      this.#editedIn = this.#readIn;
      const leftOut = draft.edit(0, dump);
      const text = `Loaded ${name}: ${count(draft.edits.size, 'byte')} to change.`;
      if (leftOut === 0) return good(text);
      return warning(`${text} Left as on the card: ${count(leftOut, 'read-only byte')}.`);
    });
  }

  preview(): Promise<void> {
    return this.#run(async (options) => {
      this.plan.value = await this.#editor.plan(options);
      return undefined;
    });
  }

  closePreview(): void {
    this.plan.value = undefined;
  }

  write(consent: boolean): Promise<void> {
    return this.#run(async (options) => {
      try {
        const total = await this.#editor.write({ ...options, consent });
        return good(`Wrote ${count(total, 'byte')} and read them back.`);
      } catch (error) {
        // Part of it may be written. If this reading fails too, the view asks for another.
        if (this.#open && !this.#editor.live) {
          await this.#editor.read(this.#open.driver, this.task.options).catch(() => {});
        }
        throw error;
      }
    });
  }

  /** How reading the card as `model` could lose edits, if it could. */
  #riskToEdits(model: MemoryCardModel): string | undefined {
    const { draft } = this.#editor;
    if (!draft?.edits.size) return undefined;
    const edits = count(draft.edits.size, 'edited byte');
    if (model !== draft.map.model) return `Another chip discards your ${edits}.`;
    if (this.#readIn !== this.#session.insertion.value) {
      return `This may be another card. If it holds other bytes, you lose your ${edits}.`;
    }
    const isLocked = (at: number): boolean =>
      this.#lockedZones.some(({ address, length }) => at >= address && at < address + length);
    if (this.#editor.unlocked || ![...draft.edits.keys()].some(isLocked)) return undefined;
    return 'You lose your edits in any zone that the card has locked again.';
  }

  #detach(): void {
    this.#open = this.plan.value = undefined;
    this.#editor.detach();
    this.#revision.value++;
  }

  #run(job: (options: TaskOptions<Progress>) => Promise<Message | undefined>): Promise<void> {
    return this.task.run((options) => job(options).finally(() => this.#revision.value++));
  }
}
