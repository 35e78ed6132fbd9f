import type { Socket } from 'node:net';
import type { QuickAck } from '../../../packages/pcsc-bridge/src/quick-ack.js';
import { VpcdLink } from '../../../packages/pcsc-bridge/src/vpcd.js';

export interface VpcdCard {
  atr: Uint8Array;
  exchange(command: Uint8Array): Uint8Array | Promise<Uint8Array>;
  reset?(): void;
}

/** Puts a card straight into vpcd, with no reader behind it. Returns what takes it out. */
export function serveCard(socket: Socket, card: VpcdCard, quickAck?: QuickAck): () => void {
  const link = new VpcdLink(socket, quickAck);
  void (async () => {
    for (let request = await link.next(); request; request = await link.next()) {
      if (request === 'atr') link.answer(card.atr);
      else if (typeof request === 'string') card.reset?.();
      else link.answer(await card.exchange(request));
    }
  })();
  return () => link.hangUp();
}
