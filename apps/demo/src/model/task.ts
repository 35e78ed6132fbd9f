import { batch, computed, signal } from '@preact/signals';
import { describeError } from '../format.js';

export interface Message {
  tone: 'good' | 'bad' | 'warning';
  text: string;
  cause?: unknown;
}

export interface TaskOptions<Progress> {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

export const good = (text: string): Message => ({ tone: 'good', text });
export const warning = (text: string): Message => ({ tone: 'warning', text });
export const bad = (text: string): Message => ({ tone: 'bad', text });

/** Runs one long job at a time, with its progress and a message that stays until the next. */
export class Task<Progress = unknown> {
  readonly progress = signal<Progress>();
  readonly message = signal<Message>();
  readonly #running = signal<AbortController>();
  readonly busy = computed(() => this.#running.value !== undefined);

  /** After `cancel` these have a fresh signal, so that clearing up can be cancelled in its turn. */
  get options(): TaskOptions<Progress> {
    return {
      signal: (this.#running.value ?? new AbortController()).signal,
      onProgress: (progress) => {
        this.progress.value = progress;
      },
    };
  }

  async run(job: (options: TaskOptions<Progress>) => Promise<Message | undefined>): Promise<void> {
    if (this.busy.value) return;
    this.#running.value = new AbortController();
    this.dismiss();
    const message = await job(this.options).catch((cause: unknown) => ({
      ...bad(describeError(cause)),
      cause,
    }));
    batch(() => {
      this.message.value = message;
      this.#running.value = this.progress.value = undefined;
    });
  }

  cancel(): void {
    const running = this.#running.value;
    if (running) this.#running.value = new AbortController();
    running?.abort();
  }

  dismiss(): void {
    this.message.value = undefined;
  }

  /** Good news would be taken for the next card's. Bad news stays until someone has seen it. */
  dismissSuccess(): void {
    if (this.message.peek()?.tone === 'good') this.dismiss();
  }
}
