import { toHex } from '@acr3901/codec';
import { notify } from './errors.js';

/** One step of the traffic. A command shows at each layer in turn, from `apdu` down to `packet`. */
export interface TraceEvent {
  /** A `frame` is a Bluetooth frame before encryption, or a USB message. */
  layer: 'apdu' | 'escape' | 'frame' | 'packet' | 'status';
  direction: 'out' | 'in';
  summary: string;
  /** The bytes, as far as they may be shown. */
  hex: string;
  /** Whether bytes were left out because they may hold or reveal a secret. */
  redacted: boolean;
}

export class Tracer {
  /** Set for as long as the traffic is secret. Ciphertext is hidden too: the default key opens it. */
  secret?: boolean;
  readonly listener?: (event: TraceEvent) => void;
  readonly #showSecrets: boolean;

  constructor(listener?: (event: TraceEvent) => void, showSecrets?: boolean) {
    this.listener = listener;
    this.#showSecrets = showSecrets === true;
  }

  /** `harmless` is the part of `bytes` that may be shown even of a secret. */
  emit(
    layer: TraceEvent['layer'],
    direction: TraceEvent['direction'],
    summary: string,
    bytes: ArrayLike<number>,
    harmless: ArrayLike<number> = [],
  ): void {
    if (!this.listener) return;
    const shown = this.secret && !this.#showSecrets ? harmless : bytes;
    const redacted = shown.length < bytes.length;
    notify(this.listener, { layer, direction, summary, hex: toHex(shown, ' '), redacted });
  }
}
