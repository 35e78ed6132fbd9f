import { toHex } from '@acr3901/codec';
import type { ReaderOptions, TraceEvent } from './api/options.js';
import { notify } from './errors.js';

/** Reports one step. `visible` is the part of `bytes` that may be shown even of a secret. */
export type Trace = (
  layer: TraceEvent['layer'],
  direction: TraceEvent['direction'],
  summary: string,
  bytes: ArrayLike<number>,
  visible?: ArrayLike<number>,
) => void;

/**
 * What a trace may show of an exchange: all of it; its header, length and status; or not even its
 * length, which would be that of a PIN. Ciphertext is hidden alike, since the factory key opens it.
 */
export type Secrecy = 'public' | 'personal' | 'secret';

/** A call is handed one of these when it is made. All are missing if nobody listens. */
export type Traces = Readonly<Partial<Record<Secrecy, Trace>>>;

export function tracesFor({ trace: listener, traceSecrets }: ReaderOptions): Traces {
  if (!listener) return {};
  const start = performance.now();
  const tracer =
    (secrecy: Secrecy): Trace =>
    (layer, direction, summary, bytes, visible = []) => {
      const shown = secrecy === 'public' ? bytes : visible;
      const redacted = shown.length < bytes.length;
      notify(listener, {
        time: Math.round(performance.now() - start),
        layer,
        direction,
        summary,
        hex: toHex(shown, ' '),
        length: redacted && secrecy === 'secret' ? undefined : bytes.length,
        redacted,
      });
    };
  const all = tracer('public');
  if (traceSecrets === true) return { public: all, personal: all, secret: all };
  return { public: all, personal: tracer('personal'), secret: tracer('secret') };
}
