import { fromHex, toHex } from '@acr3901/codec';
import {
  CHIP_MODELS,
  type ChipModel,
  type ChipOptions,
  memoryChip,
  type SimulatedChip,
} from '../../src/chips/index.js';

/** The first model of each card type, in the order of `CHIP_MODELS`. */
const FIRST_OF_TYPE: ChipModel[] = [
  'AT24C01',
  'AT24C32',
  'AT88SC153',
  'AT88SC1608',
  'SLE4418',
  'SLE4432',
  'SLE4406',
  'SLE4404',
  'AT88SC101',
];

export const typeOf = (model: ChipModel) =>
  FIRST_OF_TYPE.findLastIndex((first) => CHIP_MODELS.indexOf(first) <= CHIP_MODELS.indexOf(model)) +
  1;

export const hex = (...bytes: number[]) => toHex(bytes, ' ');

export const repeat = (byte: string, count: number) => Array(count).fill(byte).join(' ');

/** Selects a chip's own type and talks to it in hex. */
export function attach(chip: SimulatedChip) {
  /** Sends the commands in turn and gives the last answer. */
  const send = (...commands: string[]) =>
    commands.map((command) => toHex(chip.exchange(fromHex(command)), ' ')).at(-1);
  const select = (type = typeOf(chip.model)) => send(`FF A4 00 00 01 ${hex(type)}`);
  const peek = (address: number, length = 1) =>
    hex(...chip.memory.subarray(address, address + length));
  select();
  return { chip, send, select, peek };
}

export const bench = (model: ChipModel, options?: ChipOptions) =>
  attach(memoryChip(model, options));
