import type { TraceEvent } from '@acr3901/reader';
import { clock } from '../format.js';
import { Store } from './store.js';

/** One command with its reply at every layer, or one notification. */
export interface TraceGroup {
  number: number;
  time: Date;
  events: TraceEvent[];
}

const MAX_KEPT = 300;
/** Frames that carry an APDU or escape which has already opened a group. */
const CARRIER = /^(apdu2?|escape)$/;

/** The reader's trace, sorted into commands, newest first. */
export class TraceLog extends Store {
  groups: TraceGroup[] = [];
  /** How many commands have had their data hidden. */
  secrets = 0;
  #command: TraceGroup | undefined;
  #count = 0;

  add(event: TraceEvent): void {
    const { layer, direction, summary } = event;
    if (layer === 'apdu' && direction === 'out' && event.redacted) this.secrets++;
    const opens =
      direction === 'out' && layer !== 'packet' && !(layer === 'frame' && CARRIER.test(summary));
    if (layer === 'status') this.#start(event);
    else if (opens || !this.#command) this.#command = this.#start(event);
    else this.#command.events.push(event);
    this.changed();
  }

  clear(): void {
    this.groups = [];
    this.#command = undefined;
    this.changed();
  }

  toText(): string {
    const line = ({ layer, direction, summary, hex, redacted }: TraceEvent): string =>
      `  ${direction === 'out' ? '>' : '<'} ${layer} ${summary}: ${hex}${redacted ? ' (hidden)' : ''}\n`;
    return this.groups
      .toReversed()
      .map(({ time, events }) => `${clock(time)}\n${events.map(line).join('')}`)
      .join('');
  }

  #start(event: TraceEvent): TraceGroup {
    const group = { number: ++this.#count, time: new Date(), events: [event] };
    this.groups = [group, ...this.groups.slice(0, MAX_KEPT - 1)];
    return group;
  }
}
