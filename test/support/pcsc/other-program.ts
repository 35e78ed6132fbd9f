import { createRequire } from 'node:module';
import type * as Addon from 'pcsc-mini/build/addon.node.js';

export const pcsc: typeof Addon = createRequire(import.meta.url)('pcsc-mini/build/addon.node.js');

/** A handle lives inside its client, which must outlast it. */
const clients: Addon.Client[] = [];

/** A card handle of bare pcsc-mini: what a program that has never heard of this SDK would hold. */
export function connectBare(reader: string, mode = pcsc.CardMode.SHARED): Promise<Addon.Card> {
  const client = pcsc.newClient();
  clients.push(client);
  return client.connect(reader, mode);
}
