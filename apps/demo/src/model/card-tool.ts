import { type CardData, downloadTachograph, type Progress, readCard } from '@acr3901/cards';
import type { Card } from '@acr3901/reader';
import { hasCode } from '@acr3901/types';
import { download } from '../download.js';
import { count } from '../format.js';
import type { Session } from './session.js';
import { TaskStore } from './task-store.js';

export type Reading = { is: 'known'; data: CardData } | { is: 'memory' | 'unknown' };

/** The Card tab: what the card in the reader says. It is forgotten when the card leaves. */
export class CardTool extends TaskStore<Progress> {
  reading: Reading | undefined;
  readonly #session: Session;
  #tried: Card | undefined;

  constructor(session: Session) {
    super();
    this.#session = session;
    session.subscribe(() => {
      // A sleeping reader still holds its card, and a download may have to power it anew.
      const same = session.card
        ? session.card === this.#tried || this.busy
        : session.presence === 'present';
      if (same) return;
      this.reading = this.message = undefined;
      this.changed();
    });
  }

  /** Reads each card once. */
  readIfNew(): void {
    if (this.#session.card && this.#session.card !== this.#tried) this.read();
  }

  read(): Promise<void> {
    return this.run(async (options) => {
      this.reading = undefined;
      this.#tried = this.#session.card;
      this.#tried = await this.#session.liveCard();
      try {
        const data = await readCard(this.#tried, { ...options, photo: true });
        this.reading = { is: 'known', data };
      } catch (error) {
        if (hasCode(error, 'CARD_REMOVED', 'ABORTED')) return undefined;
        if (!hasCode(error, 'UNKNOWN_CARD')) throw error;
        this.reading = { is: error.reason === 'memory-card' ? 'memory' : 'unknown' };
      }
      return undefined;
    });
  }

  download(name: string): Promise<void> {
    return this.run(async (options) => {
      try {
        this.#tried = await this.#session.liveCard();
        const file = await downloadTachograph(this.#tried, options);
        download(name, file);
        return { tone: 'good', text: `Saved ${name}, ${count(file.length, 'byte')}.` };
      } catch (error) {
        if (!hasCode(error, 'CARD_REMOVED', 'ABORTED')) throw error;
        return { tone: 'warning', text: 'The download was cut short, so nothing was saved.' };
      }
    });
  }
}
