import type { Progress } from '@acr3901/cards';
import type { Card } from '@acr3901/reader';
import { hasCode } from '@acr3901/types';
import { computed, signal } from '@preact/signals';
import { download } from '../download.js';
import { count, describeError } from '../format.js';
import { loadCryptography } from './on-demand.js';
import { type Reading, readAnyCard } from './reading.js';
import type { Session } from './session.js';
import type { Source } from './source.js';
import { bad, good, type Message, Task, type TaskOptions, warning } from './task.js';

type Activity = 'Reading' | 'Checking' | 'Downloading';

const NOT_DONE: Record<Activity, string> = {
  Reading: 'The card was not read.',
  Checking: 'The card was not checked.',
  Downloading: 'The download was cut short, so nothing was saved.',
};

/** The Card tab: what the card in the reader says. It is forgotten when the card leaves. */
export class CardTool {
  readonly task = new Task<Progress>();
  readonly activity = signal<Activity>();
  readonly reading = signal<Reading>();
  readonly kind = computed(() => this.reading.value?.kind);
  readonly #session: Session;
  readonly #source: Source;

  constructor(session: Session, source: Source) {
    this.#session = session;
    this.#source = source;
    session.insertion.subscribe(() => {
      this.reading.value = undefined;
      this.task.dismissSuccess();
    });
    computed(() => session.state.value.data).subscribe((reading) => {
      this.reading.value = reading;
    });
  }

  /** For a card that is unread, or whose reading failed. */
  read(): Promise<void> {
    this.reading.value = undefined;
    return this.#run('Reading', async (options) => {
      await this.#show(async (card) => readAnyCard(card, options));
      return undefined;
    });
  }

  verify(): Promise<void> {
    return this.#run('Checking', async (options) => {
      const { describeChecks, verifyCard } = await loadCryptography();
      const anchors = this.#source.simulation?.cardAnchors();
      await this.#show(async (card) => {
        const verified = await verifyCard(card, { ...options, anchors, photo: true });
        return { kind: 'known', data: verified.data, checks: describeChecks(verified) };
      });
      return undefined;
    });
  }

  download(documentNumber?: string): Promise<void> {
    return this.#run('Downloading', async (options) => {
      const { downloadDriverCard } = await loadCryptography();
      const anchors = this.#source.simulation?.tachographAnchors();
      const { name, file, faults } = await downloadDriverCard(this.#session, {
        ...options,
        anchors,
        documentNumber,
      });
      download(name, file);
      // It has no name in it, since bad news outlasts the card.
      const saved = `Saved ${count(file.length, 'byte')}`;
      if (faults.length > 0)
        return bad(`${saved}, but the file fails its check. ${faults.join(' ')}`);
      return good(
        `${saved}. Every signature is valid under the ${anchors ? 'SPECIMEN' : 'European'} root.`,
      );
    });
  }

  async #show(read: (card: Card) => Promise<Reading>): Promise<void> {
    const card = await this.#session.connect();
    const insertion = this.#session.insertion.value;
    const reading = await read(card);
    if (insertion === this.#session.insertion.value) this.reading.value = reading;
  }

  #run(
    activity: Activity,
    job: (options: TaskOptions<Progress>) => Promise<Message | undefined>,
  ): Promise<void> {
    return this.task.run(async (options) => {
      this.activity.value = activity;
      try {
        return await job(options);
      } catch (error) {
        if (hasCode(error, 'ABORTED')) return warning(NOT_DONE[activity]);
        const wasRemoved = hasCode(error, 'CARD_REMOVED') && error.reason === 'removed';
        return bad(
          `${NOT_DONE[activity]} ${wasRemoved ? 'The card was taken out.' : describeError(error)}`,
        );
      } finally {
        this.activity.value = undefined;
      }
    });
  }
}
