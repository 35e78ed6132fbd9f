import { checkDuration } from '@acr3901-internal/async/timers';
import type { ReaderOptions } from '../api/options.js';
import { type Traces, tracesFor } from '../trace.js';

/** A `Reader`'s options, checked and with their defaults. */
export interface Settings {
  readonly timeout: number;
  /** Whether `timeout` is the user's choice, and not the default. */
  readonly timeoutChosen: boolean;
  readonly commandLimit: number;
  readonly reconnect: boolean;
  readonly traces: Traces;
}

export function settingsFrom(options: ReaderOptions): Settings {
  return {
    timeout: checkDuration('timeout', options.timeout ?? 30_000),
    timeoutChosen: Boolean(options.timeout),
    commandLimit: checkDuration('commandLimit', options.commandLimit ?? 600_000),
    reconnect: options.reconnect ?? true,
    traces: tracesFor(options),
  };
}
