import { concatBytes } from '@acr3901/codec';
import {
  MEMORY_CARD_MODELS,
  type MemoryCardModel,
  memoryMap,
  suggestModels,
} from '@acr3901/memory-cards';
import { Acr3901Error } from '@acr3901/types';
import { count, spaced } from '../format.js';

const startsLike = (model: MemoryCardModel, memory: Uint8Array): boolean =>
  suggestModels(concatBytes([0x3b, 0x04], memory.subarray(0, 4))).includes(model);

/** A dump is the card's bytes and nothing else. `current` is what the card holds now. */
export async function readDump(
  file: File,
  model: MemoryCardModel,
  current: Uint8Array,
): Promise<Uint8Array> {
  const refuse = (reason: string): Acr3901Error =>
    new Acr3901Error(
      'INVALID_ARGUMENT',
      `${file.name} is not a dump of an ${model}: ${reason} Nothing was loaded.`,
    );
  if (file.size !== current.length) {
    const fitting = MEMORY_CARD_MODELS.filter((other) => memoryMap(other).size === file.size);
    const hint = fitting.length > 0 ? ` That size fits the ${fitting.join(', ')}.` : '';
    throw refuse(`it has ${count(file.size, 'byte')}, not ${current.length}.${hint}`);
  }
  const image = new Uint8Array(await file.arrayBuffer());
  const hasHeader = memoryMap(model).regions[0].kind === 'header';
  if (hasHeader && startsLike(model, current) && !startsLike(model, image)) {
    throw refuse(
      `it starts with ${spaced(image.subarray(0, 4))}, which is not this chip's header.`,
    );
  }
  return image;
}
