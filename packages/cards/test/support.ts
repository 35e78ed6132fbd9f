import { fromHex, toHex } from '@acr3901/codec';
import { parseAtr } from '@acr3901/iso7816';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { onTestFinished } from 'vitest';

/**
 * A simulated card as a bare channel. `seen` holds its commands in hex, and `answer` may give
 * another answer to one, in hex too.
 */
export function channelOf(card, answer: (command: string) => string | undefined = () => undefined) {
  const seen: string[] = [];
  return {
    atr: card.atr,
    protocol: card.protocol ?? Math.max(...parseAtr(card.atr).protocols),
    seen,
    async exchange(command) {
      seen.push(toHex(command));
      const other = answer(toHex(command));
      return other === undefined ? card.exchange(command) : fromHex(other);
    },
  };
}

export const specimen = (type, fields?, options?) =>
  channelOf(createSpecimen(type, fields, options));

/** A reader over simulated Bluetooth, closed when the test ends. */
export async function readerWith(card, options = {}) {
  const reader = await openBluetooth(new SimulatedReader({ card }), options);
  onTestFinished(() => reader.close());
  return reader;
}

/** SELECT, the three reads, and GET RESPONSE; or a VERIFY without a PIN. */
export const HARMLESS = /^..(A4|B0|B2|CA|CB|C0)|^002000..$/;

export const ascii = (text: string) => toHex(Buffer.from(text, 'latin1'));

/** What `call` rejects with. */
export const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => Promise.reject(new Error('Nothing was thrown.')),
    (error) => error,
  );
