import type { TraceEvent } from '@acr3901/reader';
import { type Signal, signal } from '@preact/signals';
import { clock, count } from '../format.js';

/** One command with its reply at every layer, or one notification. */
export interface TraceGroup {
  number: number;
  time: Date;
  events: Signal<TraceEvent[]>;
}

/** Enough to read the largest memory card several times. */
const MAX_KEPT = 5000;
/** Frames that hold an APDU or escape which has already opened a group. */
const WRAPPING_FRAME = /^(apdu2?|escape)$/;

function formatEvent({
  time,
  layer,
  direction,
  summary,
  hex,
  length,
  redacted,
}: TraceEvent): string {
  const hidden = length === undefined ? '(hidden)' : `(hidden, ${count(length, 'byte')} in all)`;
  const arrow = direction === 'out' ? '>' : '<';
  const seconds = (time / 1000).toFixed(3).padStart(9);
  return `${seconds} ${arrow} ${layer} ${summary}: ${hex}${redacted ? ` ${hidden}` : ''}`;
}

/** The reader's trace, sorted into commands. */
export class TraceLog {
  /** Newest first. */
  readonly groups = signal<TraceGroup[]>([]);
  redactedCommands = 0;
  #command: TraceGroup | undefined;
  #count = 0;

  add(event: TraceEvent): void {
    const { layer, direction, summary } = event;
    if (layer === 'apdu' && direction === 'out' && event.redacted) this.redactedCommands++;
    const wraps = layer === 'packet' || (layer === 'frame' && WRAPPING_FRAME.test(summary));
    if (layer === 'status') this.#start(event);
    else if ((direction === 'out' && !wraps) || !this.#command) this.#command = this.#start(event);
    else this.#command.events.value = [...this.#command.events.value, event];
  }

  /** Whether a command of this name has been sent. */
  has(command: string): boolean {
    return this.groups.value.some(({ events }) => events.value[0].summary === command);
  }

  clear(): void {
    this.groups.value = [];
    this.#command = undefined;
    this.#count = 0;
  }

  toText(): string {
    const groups = this.groups.value.toReversed();
    const missing = this.#count - groups.length;
    const lines = groups.flatMap(({ time, events }) => [
      clock(time),
      ...events.value.map(formatEvent),
    ]);
    if (missing > 0) {
      lines.unshift(`Missing: ${count(missing, 'earlier command')}. The page keeps ${MAX_KEPT}.`);
    }
    return `${lines.join('\n')}\n`;
  }

  #start(event: TraceEvent): TraceGroup {
    const group = { number: ++this.#count, time: new Date(), events: signal([event]) };
    this.groups.value = [group, ...this.groups.value.slice(0, MAX_KEPT - 1)];
    return group;
  }
}
