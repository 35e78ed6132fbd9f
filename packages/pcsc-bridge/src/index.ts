import { isIPv4 } from 'node:net';
import { checkInteger } from '@acr3901/codec';
import type { Reader } from '@acr3901/reader';
import { Acr3901Error } from '@acr3901/types';
import { Bridge, type BridgeEvent } from './bridge.js';
import { dial } from './dial.js';
import { loadQuickAck } from './quick-ack.js';

export type { BridgeEvent, Reader };

const isLoopback = (host: string): boolean =>
  isIPv4(host) ? host.startsWith('127.') : /^(::1|localhost)$/i.test(host);

export interface BridgeOptions {
  /** Stops the bridge. Fire it before you close the reader. */
  signal: AbortSignal;
  /** Where vpcd listens. Default `127.0.0.1`. */
  host?: string;
  /** Allows a `host` on another machine, to which APDUs and PINs travel unencrypted. */
  allowInsecure?: boolean;
  /** Default 35963. vpcd's second slot is on the next port. */
  port?: number;
  /** Also offers a card that is mute at power-on, with the ATR `3B 00`. */
  memoryCard?: boolean;
  /** Told of each change, and never of an APDU. */
  onEvent?: (event: BridgeEvent) => void;
  /** Told at the start if the bridge will be slow. */
  onWarning?: (message: string) => void;
}

/**
 * Offers the reader's card to PC/SC programs, through pcscd's vpcd driver. It outlasts lost cards,
 * links and daemons, resolves once the signal fires, and rejects if the reader refuses the key.
 * @example await bridgeToPcsc(reader, { signal, onEvent: ({ message }) => console.log(message) });
 */
export async function bridgeToPcsc(reader: Reader, options: BridgeOptions): Promise<void> {
  if (!options?.signal) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'Pass a signal, with which to stop the bridge.');
  }
  const { signal, host = '127.0.0.1', port = 35963, memoryCard, onEvent, onWarning } = options;
  checkInteger('The port', port, 1, 0xffff);
  if (!isLoopback(host) && options.allowInsecure !== true) {
    throw new Acr3901Error(
      'CONSENT_REQUIRED',
      `APDUs and PINs would travel to ${host} unencrypted.`,
      {
        option: 'allowInsecure',
        remedy: 'If you trust the network, pass allowInsecure: true.',
      },
    );
  }
  const quickAck = await loadQuickAck();
  if (!quickAck && process.platform === 'linux') {
    onWarning?.('Without the optional package koffi, each APDU may take 40 ms longer.');
  }
  await new Bridge(reader, {
    signal,
    memoryCard,
    dial: () => dial({ host, port }, signal, quickAck),
    report: (event) => onEvent?.(event),
  }).run();
}
