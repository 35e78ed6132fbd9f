import {
  type MemoryCard,
  type MemoryCardModel,
  type MemoryDraft,
  MemoryEditor,
  openMemoryCard,
  type PasswordName,
  type Progress,
  parseDump,
  parseWriteData,
  type RestorePlan,
} from '@acr3901/memory-cards';
import type { Card } from '@acr3901/reader';
import { count, describeError } from '../format.js';
import type { Session } from './session.js';
import { type Message, TaskStore } from './task-store.js';

const DROPPED = {
  'other-card': 'This card holds other bytes, so your edits were dropped.',
  'some-dropped': 'Edits to cells that are now hidden or protected were dropped.',
};
/** The largest card as text, in UTF-32, with room to spare. */
const MAX_FILE = 2 ** 23;

const warning = (text: string): Message => ({ tone: 'warning', text });

/** The Memory tab: an editor, on the session's card. */
export class MemoryTool extends TaskStore<Progress> {
  readonly editor = new MemoryEditor();
  plan: RestorePlan | undefined;
  readonly #session: Session;
  #open: { card: Card; driver: MemoryCard } | undefined;

  constructor(session: Session) {
    super();
    this.#session = session;
    session.subscribe(() => {
      if (!this.#open || session.card === this.#open.card) return;
      this.#open = this.plan = undefined;
      if (!this.busy) this.message = undefined;
      this.editor.detach();
      this.changed();
    });
  }

  read(model: MemoryCardModel): Promise<void> {
    return this.run(async (options) => {
      const card = await this.#session.liveCard();
      if (this.#open?.driver.model !== model) {
        this.#open = { card, driver: await openMemoryCard(card, model, options) };
      }
      const fate = await this.editor.read(this.#open.driver, options);
      return fate === 'kept' ? undefined : warning(DROPPED[fate]);
    });
  }

  choosePassword(password: PasswordName): Promise<void> {
    return this.run(async () => void (await this.editor.choosePassword(password)));
  }

  present(value: string, lastAttempt: boolean): Promise<void> {
    return this.run(async (options) => {
      await this.editor.present(value, { ...options, lastAttempt });
      return { tone: 'good', text: `The card accepted the ${this.editor.secret}.` };
    });
  }

  /** Takes bytes, or hex as it was typed or pasted. Returns how far the cursor moves. */
  edit(address: number, input: ArrayLike<number> | string): number {
    if (this.busy) return 0;
    try {
      const bytes = typeof input === 'string' ? parseWriteData(input, address) : input;
      const leftOut = this.editor.draft?.edit(address, bytes);
      this.message = leftOut
        ? warning(`${count(leftOut, 'byte')} fell outside the editable cells.`)
        : undefined;
      return bytes.length;
    } catch (error) {
      this.message = { tone: 'bad', text: `Nothing was pasted. ${describeError(error)}` };
      return 0;
    } finally {
      this.changed();
    }
  }

  loadDump(draft: MemoryDraft, file: File): Promise<void> {
    const { name } = file;
    return this.run(async () => {
      if (file.size > MAX_FILE) return { tone: 'bad', text: `${name} is too large for a dump.` };
      const bytes = new Uint8Array(await file.arrayBuffer());
      const leftOut = draft.edit(
        0,
        parseDump(bytes, draft.map.model, { name, current: draft.data }),
      );
      const rest = leftOut ? ` Left as on the card: ${count(leftOut, 'read-only byte')}.` : '';
      const text = `Loaded ${name}: ${count(draft.edits.size, 'byte')} to change.${rest}`;
      return { tone: leftOut ? 'warning' : 'good', text };
    });
  }

  preview(): Promise<void> {
    return this.run(async (options) => {
      this.plan = await this.editor.plan(options);
      return undefined;
    });
  }

  closePreview(): void {
    this.plan = undefined;
    this.changed();
  }

  write(consent: boolean): Promise<void> {
    return this.run(async (options) => {
      try {
        const total = await this.editor.write({ ...options, consent });
        return { tone: 'good', text: `Wrote ${count(total, 'byte')} and read them back.` };
      } catch (error) {
        // Part of it may be written. If this reading fails too, the view asks for another.
        if (this.#open && !this.editor.live)
          await this.editor.read(this.#open.driver, this.options).catch(() => {});
        throw error;
      }
    });
  }
}
