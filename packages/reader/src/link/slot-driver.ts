import type { Slot } from '@acr3901/types';
import type { Driver } from './driver.js';

/** Drives someone else's `Slot`, by its contract alone. It may reuse its buffers, so they are copied. */
export function slotDriver(slot: Slot): Driver {
  return {
    id: slot.id,
    name: slot.name,
    policies: {
      lateReply: { kind: 'ambiguous' },
      timeExtensions: slot.hidesTimeExtensions ? 'hidden' : 'reported',
      // CCID's "command not supported".
      unknownCommand: [0],
    },
    async start(listener) {
      slot.closed.then(listener.ended);
      slot.subscribe(listener.card);
      return undefined;
    },
    async powerOn(options, { timer }) {
      const { atr, protocol } = await slot.powerOn(options, timer);
      return { atr: new Uint8Array(atr), protocol };
    },
    powerOff: ({ timer }) => slot.powerOff(timer),
    presence: ({ timer }) => slot.presence(timer),
    exchange: async (command, { timer }) => new Uint8Array(await slot.exchange(command, timer)),
    escape: async (body, { timer }) => new Uint8Array(await slot.escape(body, timer)),
    lock: slot.lock?.bind(slot),
    close: () => slot.close(),
  };
}
