import { toHex } from '@acr3901/codec';
import type { ReaderOptions, TraceEvent } from './api/options.js';
import { notify } from './errors.js';

/** Reports one step. `harmless` is the part of `bytes` that may be shown even of a secret. */
export type Trace = (
  layer: TraceEvent['layer'],
  direction: TraceEvent['direction'],
  summary: string,
  bytes: ArrayLike<number>,
  harmless?: ArrayLike<number>,
) => void;

/** The ciphertext of a secret is secret too, since the factory key opens it. */
export type Secrecy = 'public' | 'secret';

/** A call is handed one of these when it is made. Both are missing if nobody listens. */
export type Traces = Readonly<Partial<Record<Secrecy, Trace>>>;

export function tracesFor({ trace: listener, traceSecrets }: ReaderOptions): Traces {
  if (!listener) return {};
  const tracer =
    (hides: boolean): Trace =>
    (layer, direction, summary, bytes, harmless = []) => {
      const shown = hides ? harmless : bytes;
      const redacted = shown.length < bytes.length;
      notify(listener, { layer, direction, summary, hex: toHex(shown, ' '), redacted });
    };
  return { public: tracer(false), secret: tracer(traceSecrets !== true) };
}
