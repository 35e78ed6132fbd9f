import { toHex } from '@acr3901/codec';
import { type Card, type Reader, watchCards } from '@acr3901/reader';

const GET_CHALLENGE = '00 84 00 00 08';

async function read(card: Card): Promise<string> {
  const { data, sw } = await card.transmit(GET_CHALLENGE);
  return `ATR ${toHex(card.atr)}, challenge ${toHex(data)}, status ${toHex([sw >> 8, sw & 255])}`;
}

/** Replace this with your own work. It asks each card for eight random bytes. */
export async function readCards(
  open: () => Promise<Reader>,
  log: (line: string) => void,
  signal: AbortSignal,
): Promise<void> {
  for await (const { data, error } of watchCards(open, { read, signal }))
    log(data ?? error.message);
}
