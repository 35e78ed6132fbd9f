import { toBytes, toHex } from '@acr3901/codec';
import type { MemoryCardModel, MemoryMap } from './map.js';
import { MEMORY_CARD_MODELS, memoryMap } from './models.js';
import { invalid } from './refusals.js';

function fits(header: Uint8Array, { model, type, size }: MemoryMap): boolean {
  const hex = toHex(header);
  // "I2C." is the reader's invention and gives no size.
  if (hex === '4932432E') return type <= 2;
  if (hex === '2CAA55A1') return type === 3;
  if (hex === '2CAA55A0') return type === 4;
  if (hex.startsWith('F0F0')) return model === 'AT88SC102';
  // An ISO 7816-10 header: bus, size, category. Prepaid cards imitate the first byte by chance.
  const bus = [0, 0x8, 0x8, 0, 0, 0x9, 0xa][type];
  const announced = 64 << ((header[1] >> 3) & 0x0f);
  return bus > 0 && header[0] >> 4 === bus && announced === size && header[2] === 0x10;
}

/**
 * The models that an ATR points to, or none if it is not recognised. It is a hint: the ATR is
 * ordinary memory on many chips, and never tells an SLE4432 from an SLE4442.
 * @example suggestModels('3B 04 A2 13 10 91') // ['SLE4432', 'SLE4442', 'SLE5532', 'SLE5542']
 */
export function suggestModels(atr: Uint8Array | string): MemoryCardModel[] {
  const bytes = toBytes(atr);
  if (bytes.length !== 6 || bytes[0] !== 0x3b || bytes[1] !== 0x04) return [];
  return MEMORY_CARD_MODELS.filter((model) => fits(bytes.subarray(2), memoryMap(model)));
}

function isProcessorCard(atr: Uint8Array): boolean {
  const hasInterfaceBytes = (atr[0] === 0x3b || atr[0] === 0x3f) && atr[1] > 0x0f;
  // Some readers make up an ATR for memory cards around the PC/SC workgroup's identifier.
  return hasInterfaceBytes && !toHex(atr, ' ').includes('A0 00 00 03 06');
}

/** Refuses a model that the ATR speaks against. An ATR that says nothing passes. */
export function checkAtr(atr: Uint8Array, model: MemoryCardModel): void {
  const suggested = suggestModels(atr);
  if (suggested.length > 0 ? suggested.includes(model) : !isProcessorCard(atr)) return;
  const found = suggested.length > 0 ? suggested.join(' or ') : 'a processor card';
  throw invalid(
    `The ATR ${toHex(atr, ' ')} points to ${found}, not to an ${model}. Commands for the wrong ` +
      'chip can damage a card.',
    {
      reason: 'wrong-atr',
      option: 'force',
      remedy: 'If you are sure of the model, pass `force: true`.',
    },
  );
}
