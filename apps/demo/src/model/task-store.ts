import { describeError } from '../format.js';
import { Store } from './store.js';

export interface Message {
  tone: 'good' | 'bad' | 'warning';
  text: string;
}

export interface TaskOptions<Progress> {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

/** A tool that does one long thing at a time, shows its progress and ends with a message. */
export class TaskStore<Progress> extends Store {
  progress: Progress | undefined;
  message: Message | undefined;
  #running: AbortController | undefined;

  get busy(): boolean {
    return this.#running !== undefined;
  }

  /** Whatever the task goes on to do after this can be cancelled in its turn. */
  cancel(): void {
    const running = this.#running;
    this.#running &&= new AbortController();
    running?.abort();
  }

  protected get options(): TaskOptions<Progress> {
    return {
      signal: (this.#running ?? new AbortController()).signal,
      onProgress: (progress) => {
        this.progress = progress;
        this.changed();
      },
    };
  }

  protected async run(
    work: (options: TaskOptions<Progress>) => Promise<Message | undefined>,
  ): Promise<void> {
    if (this.#running) return;
    this.#running = new AbortController();
    this.message = undefined;
    this.changed();
    this.message = await work(this.options).catch(
      (error: unknown): Message => ({ tone: 'bad', text: describeError(error) }),
    );
    this.#running = this.progress = undefined;
    this.changed();
  }
}
