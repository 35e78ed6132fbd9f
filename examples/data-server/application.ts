import { setTimeout as sleep } from 'node:timers/promises';
import { toHex } from '@acr3901/codec';
import { Acr3901Error, type Reader } from '@acr3901/reader';

const GET_CHALLENGE = '00 84 00 00 08';
const PAUSE = 1000;
const CARD_TROUBLE = ['NO_CARD', 'CARD_REMOVED', 'READER_ERROR'];

/** Replace this with your own work. It asks each card for eight random bytes. */
export async function greetCards(
  reader: Reader,
  log: (line: string) => void,
  signal: AbortSignal,
): Promise<void> {
  let wake = (): void => {};
  reader.on('cardInserted', () => wake());
  reader.on('disconnected', () => wake());
  signal.addEventListener('abort', () => wake());
  while (!signal.aborted) {
    const changed = new Promise<void>((resolve) => {
      wake = resolve;
    });
    try {
      const card = await reader.connect();
      const { data, sw } = await card.transmit(GET_CHALLENGE);
      log(`ATR ${toHex(card.atr)}, challenge ${toHex(data)}, status ${toHex([sw >> 8, sw & 255])}`);
    } catch (error) {
      // Anything else ends the session. Never swallow AUTH_FAILED: the server must see it.
      if (!(error instanceof Acr3901Error && CARD_TROUBLE.includes(error.code))) throw error;
      log(error.message);
    }
    // The pause keeps a link that drops again and again from spinning this loop.
    await Promise.all([changed, sleep(PAUSE, undefined, { signal })]);
  }
}
