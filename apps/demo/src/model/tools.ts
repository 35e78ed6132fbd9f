import { defaultMasterKey } from '@acr3901/auth';
import { hasCode } from '@acr3901/types';
import { computed, signal } from '@preact/signals';
import { ApduConsole } from './apdu-console.js';
import { CardTool } from './card-tool.js';
import { MemoryTool } from './memory-tool.js';
import { readAnyCard } from './reading.js';
import { Session } from './session.js';
import { SignTool } from './sign-tool.js';
import type { Source } from './source.js';
import type { Task } from './task.js';
import { TraceLog } from './trace-log.js';

export const TABS = ['Card', 'ATR', 'APDU', 'Memory', 'Trace'] as const;
export type Tab = (typeof TABS)[number];

/** What the tabs work with while a reader is open. */
export class Tools {
  readonly tab = signal<Tab>('Card');
  /** Reading selects files, so it must not come between the commands of someone at the console. */
  readonly followsCard = computed(() => this.tab.value === 'Card' || this.tab.value === 'Memory');
  /** Something is using the card. */
  readonly busy = computed(
    () =>
      this.session.state.value.card === 'reading' || this.#tasks.some((task) => task.busy.value),
  );
  /** The last PIN or code was held back, since the radio is under the factory key. */
  readonly pinRefused = computed(() =>
    this.#tasks.some(({ message }) => {
      const cause = message.value?.cause;
      return hasCode(cause, 'CONSENT_REQUIRED') && cause.reason === 'factory-key';
    }),
  );
  readonly trace = new TraceLog();
  readonly source: Source;
  readonly session: Session;
  readonly card: CardTool;
  readonly sign: SignTool;
  readonly console: ApduConsole;
  readonly memory: MemoryTool;
  readonly #tasks: Task[];

  static async open(source: Source, signal: AbortSignal): Promise<Tools> {
    const tools = new Tools(source);
    tools.session.start(await source.openFirst(tools.trace, signal));
    return tools;
  }

  private constructor(source: Source) {
    this.source = source;
    this.session = new Session(source, this.trace, (card, options) =>
      this.followsCard.value ? readAnyCard(card, options) : { kind: 'unread' },
    );
    this.card = new CardTool(this.session, source);
    this.sign = new SignTool(this.session, this.card.task);
    this.memory = new MemoryTool(this.session);
    this.console = new ApduConsole(this.session, this.trace, (command) =>
      this.memory.onConsoleCommand(command),
    );
    this.#tasks = [this.card.task, this.memory.task, this.console.task];
    this.card.kind.subscribe((kind) => {
      if (!kind || kind === 'unread' || !this.followsCard.value) return;
      this.tab.value = kind === 'memory' ? 'Memory' : 'Card';
    });
  }

  get hasUnfinishedWork(): boolean {
    return this.memory.editCount > 0 || this.card.activity.value === 'Downloading';
  }

  /** Asks, if closing the reader would lose something. */
  mayClose(): boolean {
    const downloading = this.card.activity.value === 'Downloading';
    if (downloading && !confirm('Stop the download? Nothing is saved.')) return false;
    return this.memory.mayDiscard();
  }

  /** Opens the reader again with the factory key named, which lets PINs and codes through. */
  allowFactoryKey(): void {
    for (const task of this.#tasks) task.dismiss();
    this.source.options.masterKey = defaultMasterKey();
    this.session.start();
  }

  close(): Promise<void> {
    for (const task of this.#tasks) task.cancel();
    return this.session.close();
  }
}
