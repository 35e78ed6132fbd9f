import {
  type ErrorCounter,
  type MemoryCard,
  type MemoryCardModel,
  openMemoryCard,
  type Password,
  type PasswordName,
  type Progress,
  type ProgressOptions,
  type RestorePlan,
} from '@acr3901/memory-cards';
import type { Card } from '@acr3901/reader';
import { Acr3901Error } from '@acr3901/types';
import { count, describeError } from '../format.js';
import { readDump } from './dump-file.js';
import { MemoryImage } from './memory-image.js';
import type { Session } from './session.js';
import { Store } from './store.js';

export interface Message {
  tone: 'good' | 'bad' | 'warning';
  text: string;
}

/** A prepaid card has a code too, but presenting it spends value. */
const PREPAID = 7;
const LAST_I2C = 2;

const warning = (text: string): Message => ({ tone: 'warning', text });

/** Reads, unlocks and writes one memory card. */
export class MemoryEditor extends Store {
  image: MemoryImage | undefined;
  counter: ErrorCounter | undefined;
  password: PasswordName = { kind: 'write', set: 0 };
  unlocked = false;
  plan: RestorePlan | undefined;
  progress: Progress | undefined;
  message: Message | undefined;
  readonly #session: Session;
  #card: Card | undefined;
  #driver: MemoryCard | undefined;
  #accepted: Password[] = [];
  #running: AbortController | undefined;

  constructor(session: Session) {
    super();
    this.#session = session;
    session.subscribe(() => {
      if (!this.#driver || session.card === this.#card) return;
      this.#forget();
      this.changed();
    });
  }

  get busy(): boolean {
    return this.#running !== undefined;
  }

  /** Whether the bytes shown are those of the card as it is powered now. */
  get live(): boolean {
    return this.#driver !== undefined;
  }

  get secret(): 'code' | 'password' | undefined {
    const map = this.image?.map;
    if (map?.configuration) return 'password';
    return map?.codeLength && map.type !== PREPAID ? 'code' : undefined;
  }

  read(model: MemoryCardModel): Promise<void> {
    return this.#run(async (options) => {
      const card = await this.#session.liveCard();
      const before = this.image;
      const sameCard = this.#driver?.model === model;
      if (!sameCard) {
        this.#forget();
        this.password = { kind: 'write', set: 0 };
      }
      const driver = this.#driver ?? (await openMemoryCard(card, model, options));
      const image = await this.#load(driver, options);
      this.#card = card;
      this.#driver = driver;
      if (!before?.edits.size) return;
      // Edits made for one card must not be offered to another.
      if (!sameCard && !before.matches(image)) {
        image.edits.clear();
        return warning('This card holds other bytes, so your edits were dropped.');
      }
      if ([...before.edits].every(([address, value]) => image.valueAt(address) === value)) return;
      return warning('Edits to cells that are now hidden or protected were dropped.');
    });
  }

  choosePassword(password: PasswordName): Promise<void> {
    this.password = password;
    this.counter = undefined;
    return this.#run(async () => void (await this.#readCounter(this.#need())));
  }

  present(value: string, lastAttempt: boolean): Promise<void> {
    return this.#run(async (options) => {
      const driver = this.#need();
      const password = { ...this.password, value };
      this.unlocked = false;
      try {
        if ('presentPassword' in driver) await driver.presentPassword(password, { lastAttempt });
        else if ('presentCode' in driver) await driver.presentCode(value, { lastAttempt });
      } catch (error) {
        await this.#readCounter(driver).catch(() => {});
        throw error;
      }
      if (this.secret === 'password') {
        const { kind, set } = password;
        const others = this.#accepted.filter((old) => old.kind !== kind || old.set !== set);
        this.#accepted = [...others, password];
      }
      this.unlocked = true;
      if (this.image?.unreadable.length) await this.#load(driver, options);
      else await this.#readCounter(driver);
      return { tone: 'good', text: `The card accepted the ${this.secret}.` };
    });
  }

  edit(address: number, bytes: ArrayLike<number>): void {
    if (this.busy) return;
    const leftOut = this.image?.edit(address, bytes);
    this.plan = undefined;
    this.message = leftOut
      ? warning(`${count(leftOut, 'byte')} fell outside the editable cells.`)
      : undefined;
    this.changed();
  }

  discard(): void {
    if (this.image) this.edit(0, this.image.data);
  }

  loadDump(file: File): Promise<void> {
    return this.#run(async () => {
      const image = this.image as MemoryImage;
      const leftOut = image.edit(0, await readDump(file, image.map.model, image.data));
      const rest = leftOut ? ` Left as on the card: ${count(leftOut, 'read-only byte')}.` : '';
      const text = `Loaded ${file.name}: ${count(image.edits.size, 'byte')} to change.${rest}`;
      return { tone: leftOut ? 'warning' : 'good', text };
    });
  }

  preview(): Promise<void> {
    return this.#run(async (options) => {
      const driver = this.#need();
      const image = this.image as MemoryImage;
      // An I2C chip has no rules to check, and reading a large one again takes minutes.
      const plan: RestorePlan =
        driver.map.type <= LAST_I2C
          ? { changes: image.changes(), blocked: [], skipped: [], unreadable: [], warnings: [] }
          : await this.#withPasswords(driver, (passwords) =>
              driver.planRestore(image.edited(), { ...options, passwords }),
            );
      // The plan must be the edits, no less and no more.
      const closed = plan.unreadable.find((region) => image.hasEditIn(region));
      if (closed) {
        return warning(`The card now hides its ${closed.name}. Present the ${this.secret} first.`);
      }
      if (![...plan.changes, ...plan.blocked].every((change) => image.isEdit(change))) {
        await this.#load(driver, options);
        return warning(
          'The card has changed since it was read. Check your edits, and review again.',
        );
      }
      this.plan = plan;
      return undefined;
    });
  }

  closePreview(): void {
    this.plan = undefined;
    this.changed();
  }

  write({ changes, unreadable }: RestorePlan, consent: boolean): Promise<void> {
    return this.#run(async (options) => {
      const driver = this.#need();
      const image = this.image as MemoryImage;
      const total = changes.reduce((sum, { after }) => sum + after.length, 0);
      try {
        if (driver.map.type <= LAST_I2C) await this.#writeRuns(driver, changes, total, options);
        else {
          const settings = { ...options, consent, force: unreadable.length > 0 };
          await this.#withPasswords(driver, (passwords) =>
            driver.restore(image.edited(), { ...settings, passwords }),
          );
        }
      } catch (error) {
        // Part of it may be written, so the bytes shown can no longer be trusted.
        image.partlyWritten = true;
        // A large chip takes minutes to read, so Cancel must work a second time.
        this.#running = new AbortController();
        const { signal } = this.#running;
        if (this.live) await this.#load(driver, { ...options, signal }).catch(() => this.#forget());
        throw error;
      }
      image.commit();
      return { tone: 'good', text: `Wrote ${count(total, 'byte')} and read them back.` };
    });
  }

  cancel(): void {
    this.#running?.abort();
  }

  async #writeRuns(
    driver: MemoryCard,
    changes: RestorePlan['changes'],
    total: number,
    { signal, onProgress }: ProgressOptions,
  ): Promise<void> {
    let earlier = 0;
    for (const { address, after } of changes) {
      await driver.write(address, after, {
        signal,
        onProgress: ({ done }) => onProgress?.({ phase: 'write', done: earlier + done, total }),
      });
      earlier += after.length;
    }
  }

  async #load(driver: MemoryCard, options: ProgressOptions): Promise<MemoryImage> {
    const dump = await this.#withPasswords(driver, (passwords) =>
      driver.dump({ ...options, force: true, passwords }),
    );
    const locked = 'readProtection' in driver ? await driver.readProtection(0, driver.size) : [];
    const image = new MemoryImage(driver.map, dump, locked);
    await this.#readCounter(driver);
    for (const [address, value] of this.image?.edits ?? []) image.edit(address, [value]);
    this.image = image;
    return image;
  }

  /** The driver presents these again by itself, so after a refusal each click would cost an attempt. */
  async #withPasswords<T>(
    driver: MemoryCard,
    work: (passwords: Password[]) => Promise<T>,
  ): Promise<T> {
    try {
      return await work(this.#accepted);
    } catch (error) {
      if (error instanceof Acr3901Error && error.attemptsLeft !== undefined) {
        this.#accepted = [];
        this.unlocked = false;
        await this.#readCounter(driver).catch(() => {});
      }
      throw error;
    }
  }

  async #readCounter(driver: MemoryCard): Promise<void> {
    this.counter = undefined;
    if ('presentPassword' in driver) this.counter = await driver.readErrorCounter(this.password);
    else if ('changeCode' in driver) this.counter = await driver.readErrorCounter();
  }

  #need(): MemoryCard {
    if (this.#driver) return this.#driver;
    throw new Acr3901Error('CARD_REMOVED', 'The card has lost power. Read it again.');
  }

  #forget(): void {
    this.#driver = this.plan = this.counter = undefined;
    if (!this.busy) this.message = undefined;
    this.#accepted = [];
    this.unlocked = false;
  }

  async #run(work: (options: ProgressOptions) => Promise<Message | undefined>): Promise<void> {
    if (this.#running) return;
    this.#running = new AbortController();
    this.message = this.plan = undefined;
    this.changed();
    const onProgress = (progress: Progress): void => {
      this.progress = progress;
      this.changed();
    };
    this.message = await work({ signal: this.#running.signal, onProgress }).catch(
      (error: unknown): Message => ({ tone: 'bad', text: describeError(error) }),
    );
    this.#running = this.progress = undefined;
    this.changed();
  }
}
