import { Acr3901Error, type Reader } from '@acr3901/reader';

/** Asks the card for eight random bytes. It takes a `Reader`, so a test can hand it any. */
export async function cardRandom(reader: Reader, signal?: AbortSignal): Promise<Uint8Array> {
  const ask = async (): Promise<Uint8Array> => {
    const card = await reader.connect({ signal });
    const { data, sw } = await card.transmit('00 84 00 00 08', { signal });
    if (sw !== 0x9000) throw new Error(`The card refused, with status ${sw.toString(16)}.`);
    return data;
  };
  try {
    return await ask();
  } catch (error) {
    // The card may have run the command. Repeating is safe only because this one changes nothing.
    if (error instanceof Acr3901Error && error.code === 'DISCONNECTED') return ask();
    throw error;
  }
}
