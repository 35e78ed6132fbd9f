import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { transmit } from '@acr3901/iso7816';
import { expect } from 'vitest';

/** One exchange, in hex without spaces. */
export const ask = (card, command) => toHex(card.exchange(fromHex(command)));

/** The data of a command that must succeed, with 61xx and 6Cxx followed. */
export async function fetch(card, command) {
  const { data, sw } = await transmit({ exchange: async (bytes) => card.exchange(bytes) }, command);
  expect(toHex([sw >> 8, sw & 255])).toBe('9000');
  return Buffer.from(data);
}

/** The whole file that `select` names, for a card that takes an Le of 00 at its end. */
export async function wholeFile(card, select) {
  await fetch(card, select);
  let content = new Uint8Array();
  for (;;) {
    const read = `00B0 ${toHex([content.length >> 8, content.length & 255])} 00`;
    if (ask(card, read) === '6B00') return Buffer.from(content);
    content = concatBytes(content, await fetch(card, read));
  }
}
