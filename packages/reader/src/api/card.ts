import type { ApduInput, ResponseApdu, TransmitOptions } from '@acr3901/iso7816';
import type { ApduChannel, CallOptions, ExchangeOptions, ProtocolParameters } from '@acr3901/types';

/** Exchanges APDUs with a card. A `Card` is one, and each transaction is given its own. */
export interface CardChannel extends ApduChannel {
  /** Empty for a memory card that was mute at power-on. */
  readonly atr: Uint8Array;
  /** 0 for T=0, 1 for T=1. */
  readonly protocol: number | undefined;
  /** Bluetooth only. The Le at which a long read fills its packets best. */
  readonly readSize?: number;

  /**
   * Sends one APDU untouched, once, and returns the answer with SW1 SW2. More than 65,544 bytes is
   * `INVALID_ARGUMENT`, and more than 261 `UNSUPPORTED` where the reader has no extended APDUs.
   */
  exchange(command: Uint8Array, options?: ExchangeOptions): Promise<Uint8Array>;

  /**
   * Checks and sends an APDU given as bytes, hex or fields, and follows 61xx and 6Cxx.
   * @example const { data, sw } = await card.transmit('00 A4 04 00 00');
   */
  transmit(apdu: ApduInput, options?: TransmitOptions): Promise<ResponseApdu>;

  /**
   * Keeps other callers out, and over PC/SC other programs, while `work` runs. Inside it use the
   * channel that it is given: a call on the card itself waits for the transaction to end. If it is
   * aborted or stalls while it sends nothing, the calls queued behind it are rejected, unsent. A
   * stall is `TIMEOUT` with the reason `stalled`. An error that `work` throws comes back unchanged.
   */
  transaction<Result>(
    work: (channel: CardChannel) => Promise<Result>,
    options?: ExchangeOptions,
  ): Promise<Result>;
}

/**
 * One power cycle of one card. Afterwards it rejects with `CARD_REMOVED`, whose `reason` is
 * `removed`, `sleep`, `link-lost` or `unpowered`.
 */
export interface Card extends CardChannel {
  /** Cuts and restores power. This handle is then spent; use the one returned. */
  reset(options?: CallOptions): Promise<Card>;

  /**
   * Cuts power, so that the card forgets its PINs, even if a failure has spent this handle. Does
   * nothing if the card is out, the link is down or drops first, or there is a newer `Card`.
   */
  disconnect(options?: CallOptions): Promise<void>;

  /** Raw USB only. The line's settings, which `connect` has chosen from the ATR. */
  getParameters(options?: CallOptions): Promise<ProtocolParameters>;

  /**
   * Bluetooth and raw USB only. Returns what the reader then uses. To choose T=0 or a lower speed
   * over Bluetooth, connect with `negotiate: false` and call this first.
   */
  setParameters(parameters: ProtocolParameters, options?: CallOptions): Promise<ProtocolParameters>;

  /** Raw USB only. Returns the reader's defaults. */
  resetParameters(options?: CallOptions): Promise<ProtocolParameters>;

  /** The same as `disconnect`. */
  [Symbol.asyncDispose](): Promise<void>;
}
