import { type CardData, downloadTachograph, type Progress, readCard } from '@acr3901/cards';
import type { Card } from '@acr3901/reader';
import { hasCode } from '@acr3901/types';
import { signal } from '@preact/signals';
import { download } from '../download.js';
import { count, describeError } from '../format.js';
import type { Session } from './session.js';
import { good, Task, warning } from './task.js';

export type Reading = { kind: 'known'; data: CardData } | { kind: 'memory' | 'unknown' };

/** The Card tab: what the card in the reader says. It is forgotten when the card leaves. */
export class CardTool {
  readonly task = new Task<Progress>();
  readonly reading = signal<Reading>();
  readonly downloading = signal(false);
  readonly #session: Session;
  #tried: Card | undefined;

  constructor(session: Session) {
    this.#session = session;
    session.insertion.subscribe(() => {
      this.reading.value = undefined;
      this.task.dismissSuccess();
    });
  }

  readIfNew(): void {
    if (this.#session.card.value && this.#session.card.value !== this.#tried) this.read();
  }

  read(): Promise<void> {
    const kept = this.task.message.value;
    return this.task.run(async (options) => {
      this.reading.value = undefined;
      this.#tried = this.#session.card.value;
      this.#tried = await this.#session.connect();
      try {
        const data = await readCard(this.#tried, { ...options, photo: true });
        this.reading.value = { kind: 'known', data };
      } catch (error) {
        if (hasCode(error, 'ABORTED')) return kept;
        if (!hasCode(error, 'UNKNOWN_CARD')) throw error;
        this.reading.value = { kind: error.reason === 'memory-card' ? 'memory' : 'unknown' };
      }
      return kept;
    });
  }

  download(name: string): Promise<void> {
    return this.task.run(async (options) => {
      this.downloading.value = true;
      try {
        this.#tried = await this.#session.connect();
        const file = await downloadTachograph(this.#tried, options);
        download(name, file);
        return good(`Saved ${name}, ${count(file.length, 'byte')}.`);
      } catch (error) {
        return warning(`The download was cut short, so nothing was saved. ${describeError(error)}`);
      } finally {
        this.downloading.value = false;
      }
    });
  }
}
