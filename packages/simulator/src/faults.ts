import { checkInteger } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { Wire } from './wire.js';

/**
 * Something that goes wrong with one command: a Bluetooth frame or a USB message.
 *
 * | `type` | The command | The host sees |
 * | --- | --- | --- |
 * | `lose-command`, `lose-reply` | Is not run; is run | Silence |
 * | `drop-link-before`, `drop-link-after` | Is not run; is run | The link end |
 * | `remove-card` | Is run | The card go before the reply. A Bluetooth presence query is let pass |
 * | `corrupt-reply` | Is run | A bad checksum, or on USB a bad length |
 * | `plain-reply` | Is run | An unencrypted reply, on Bluetooth only |
 * | `delay` | Is run | The reply after `ms` |
 * | `time-extension` | Is run | One extension per multiplier, each followed by a pause of `ms` |
 * | `error` | Is not run | The reader error `code`, on Bluetooth in the clear if `plain` |
 */
export type Fault = {
  /** How many commands to let through first. The handshake counts as two. */
  skip?: number;
} & (
  | {
      type:
        | 'lose-command'
        | 'lose-reply'
        | 'corrupt-reply'
        | 'plain-reply'
        | 'drop-link-before'
        | 'drop-link-after'
        | 'remove-card';
    }
  | { type: 'delay'; ms: number }
  | { type: 'time-extension'; multipliers: number[]; ms?: number }
  | { type: 'error'; code: number; plain?: boolean }
);

/** How one interface runs and answers one command. */
export interface Responder<Reply> {
  /** `connect` asks this first, and a card is meant to be pulled during what follows. */
  asksPresence?: boolean;
  run(): Promise<Reply>;
  refusal(code: number): Reply;
  extension(multiplier: number): Reply;
  send(reply: Reply, how?: 'plain' | 'corrupt'): void;
  dropLink(): void;
  removeCard(): void;
}

const TYPES: Fault['type'][] = [
  'lose-command',
  'lose-reply',
  'corrupt-reply',
  'plain-reply',
  'drop-link-before',
  'drop-link-after',
  'remove-card',
  'delay',
  'time-extension',
  'error',
];

export class Faults {
  readonly #waiting: { fault: Fault; skip: number }[] = [];

  add(fault: Fault): void {
    if (!TYPES.includes(fault.type)) {
      throw new Acr3901Error(
        'INVALID_ARGUMENT',
        `The fault's type must be one of ${TYPES.join(', ')}.`,
      );
    }
    this.#waiting.push({ fault, skip: checkInteger('skip', fault.skip ?? 0, 0, 1e9) });
  }

  /** Serves a command, with the first fault that is due. Others that are due wait their turn. */
  async serve<Reply>(responder: Responder<Reply>, wire: Wire<string>): Promise<void> {
    const due = this.#waiting.findIndex(
      ({ fault, skip }) => skip <= 0 && !(fault.type === 'remove-card' && responder.asksPresence),
    );
    const fault = due < 0 ? undefined : this.#waiting.splice(due, 1)[0].fault;
    for (const waiting of this.#waiting) waiting.skip--;

    if (fault?.type === 'lose-command') return;
    if (fault?.type === 'drop-link-before') return responder.dropLink();
    if (fault?.type === 'error')
      return responder.send(responder.refusal(fault.code), fault.plain ? 'plain' : undefined);
    if (fault?.type === 'time-extension') {
      for (const multiplier of fault.multipliers) {
        responder.send(responder.extension(multiplier));
        if (fault.ms) await wire.pause(fault.ms);
      }
      if (wire.ended) return;
    }
    const reply = await responder.run();
    if (fault?.type === 'lose-reply') return;
    if (fault?.type === 'drop-link-after') return responder.dropLink();
    if (fault?.type === 'delay') await wire.pause(fault.ms);
    if (fault?.type === 'remove-card') responder.removeCard();
    if (fault?.type === 'corrupt-reply') return responder.send(reply, 'corrupt');
    return responder.send(reply, fault?.type === 'plain-reply' ? 'plain' : undefined);
  }
}
