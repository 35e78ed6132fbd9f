import { equalBytes, toBytes, toHex } from '@acr3901/codec';
import { invalid } from './arguments.js';
import type { ChipMap, MemoryCardModel } from './map.js';
import { chipMap, MEMORY_CARD_MODELS } from './models.js';

function fits(header: Uint8Array, { atrPrefix, bus, size }: ChipMap): boolean {
  if (atrPrefix && toHex(header).startsWith(atrPrefix)) return true;
  // An ISO 7816-10 header: bus, size, category. Prepaid cards imitate the first byte by chance.
  const announced = 64 << ((header[1] >> 3) & 0x0f);
  return header[0] >> 4 === bus && announced === size && header[2] === 0x10;
}

const modelsFor = (memory: Uint8Array): MemoryCardModel[] =>
  MEMORY_CARD_MODELS.filter((model) => fits(memory.subarray(0, 4), chipMap(model)));

/**
 * The models that an ATR points to, or none if it is not recognised. It is a hint: the ATR is
 * ordinary memory on many chips, and never tells an SLE4432 from an SLE4442.
 * @example suggestModels('3B 04 A2 13 10 91') // ['SLE4432', 'SLE4442', 'SLE5532', 'SLE5542']
 */
export function suggestModels(atr: Uint8Array | string): MemoryCardModel[] {
  const bytes = toBytes(atr);
  if (bytes.length !== 6 || bytes[0] !== 0x3b || bytes[1] !== 0x04) return [];
  return modelsFor(bytes.subarray(2));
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

/** Why `image` cannot be a dump of the card that holds `current`, if its first bytes tell. */
export function foreignHeader(
  image: Uint8Array,
  current: Uint8Array,
  { model, size, regions }: ChipMap,
): string | undefined {
  const header = image.subarray(0, 4);
  const suggested = modelsFor(header);
  if (suggested.includes(model) || equalBytes(header, current.subarray(0, 4))) return undefined;
  const other = suggested.find((each) => chipMap(each).size === size);
  if (other) return `it starts with ${toHex(header, ' ')}, the header of an ${other}.`;
  return regions[0].kind === 'header' && modelsFor(current).includes(model)
    ? `it starts with ${toHex(header, ' ')}, which is not this chip's header.`
    : undefined;
}
