import { openBluetooth } from '@acr3901/reader';
import { Acr3901Error, hasCode } from '@acr3901/types';
import { computed, type ReadonlySignal } from '@preact/signals';
import { describeError } from '../format.js';
import { ApduConsole } from './apdu-console.js';
import { CardTool } from './card-tool.js';
import { MemoryTool } from './memory-tool.js';
import { Session } from './session.js';
import type { Source } from './source.js';
import { TraceLog } from './trace-log.js';

/** What the tabs work with while a reader is open. */
export class Tools {
  readonly source: Source;
  readonly session: Session;
  readonly trace: TraceLog;
  readonly card: CardTool;
  readonly console: ApduConsole;
  readonly memory: MemoryTool;
  /** One of the tabs is using the card. */
  readonly busy: ReadonlySignal<boolean>;

  static async open(source: Source, signal: AbortSignal): Promise<Tools> {
    const trace = new TraceLog();
    const reader = await openBluetooth(source.endpoint, {
      ...source.options,
      signal,
      trace: (event) => trace.add(event),
    }).catch((cause: unknown) => {
      if (!trace.has('proof') || hasCode(cause, 'AUTH_FAILED', 'READER_LOCKED')) throw cause;
      throw new Acr3901Error(
        'AUTH_FAILED',
        `${describeError(cause)} The key got no answer, and may have been refused.`,
        { cause },
      );
    });
    return new Tools(source, new Session(reader, source.sleepTime), trace);
  }

  private constructor(source: Source, session: Session, trace: TraceLog) {
    this.source = source;
    this.session = session;
    this.trace = trace;
    this.card = new CardTool(session);
    this.memory = new MemoryTool(session);
    this.console = new ApduConsole(session, trace, (command) =>
      this.memory.onConsoleCommand(command),
    );
    const tasks = [this.card.task, this.memory.task, this.console.task];
    this.busy = computed(() => tasks.some((task) => task.busy.value));
  }

  get hasUnfinishedWork(): boolean {
    return this.memory.editCount > 0 || this.card.downloading.value;
  }

  /** Asks, if closing the reader would lose something. */
  mayClose(): boolean {
    if (this.card.downloading.value && !confirm('Stop the download? Nothing is saved.'))
      return false;
    return this.memory.mayDiscard();
  }
}
