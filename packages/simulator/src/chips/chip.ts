import { concatBytes, toHex } from '@acr3901/codec';
import type { SavedCard, SimulatedCard } from '../card.js';
import { invalid, isRecord, Validator } from '../validator.js';
import { BUILDERS } from './families.js';
import { type Chip, Firmware } from './firmware.js';
import { CHIP_MODELS, type ChipModel } from './models.js';
import type { ChipOptions, ChipValidator } from './options.js';

/** A memory chip, together with the reader firmware that turns `FF` commands into its signals. */
export interface SimulatedChip extends SimulatedCard {
  readonly model: ChipModel;
  /**
   * The live main memory, with nothing hidden: change it and the chip has changed. On the
   * AT88SC153 and AT88SC1608 it holds the user zones, end to end.
   */
  readonly memory: Uint8Array;
  /** Answers one of the reader's memory card commands, as its firmware would, with SW1 SW2. */
  exchange(command: Uint8Array): Uint8Array;
  /** A power cycle: the chip forgets its card type, page size, codes and authentication. */
  reset(): void;
  /**
   * All that survives a power cycle, secrets included. Bytes are upper-case hex.
   *
   * | Type | Fields beside `model`, `mute` and `memory` |
   * | --- | --- |
   * | 01, 02 | `pageSize` |
   * | 03, 04 | `configuration`, `fuses` |
   * | 05 | `protection` |
   * | 06 | `appendProtection`, `protection`; with a code, `errorCounter` and `code` |
   * | 07 | `mode` |
   */
  save(): SavedCard;
}

function checkModel(subject: string, value: unknown): ChipModel {
  const model = CHIP_MODELS.find((name) => name === value);
  if (model) return model;
  throw invalid(`${subject} must be one of ${CHIP_MODELS.join(', ')}.`);
}

function assemble(model: ChipModel, chip: Chip, mute: boolean): SimulatedChip {
  const firmware = new Firmware(chip);
  return {
    model,
    memory: chip.cells.memory,
    // On most chips these four bytes are ordinary memory, so a write changes the next ATR.
    get atr() {
      return mute ? new Uint8Array() : concatBytes([0x3b, 0x04], chip.header());
    },
    exchange: (command) => firmware.exchange(command),
    reset: () => firmware.reset(),
    save() {
      const saved: SavedCard = { model, mute, ...chip.settings?.() };
      for (const [field, cells] of Object.entries(chip.cells)) saved[field] = toHex(cells);
      return saved;
    },
  };
}

/**
 * A factory-new memory chip. As with a real one, `90 00` does not mean that a write took place.
 * Every code, password and key is all FF unless `options` give one.
 * @example
 * const chip = memoryChip('SLE4442', { code: '12 34 56' });
 * chip.exchange(fromHex('FF A4 00 00 01 06')); // select the card type
 * chip.exchange(fromHex('FF 20 00 00 03 12 34 56')); // 90 07: the code is right
 */
export function memoryChip(model: ChipModel, options: ChipOptions = {}): SimulatedChip {
  checkModel('The chip model', model);
  if (!isRecord(options)) throw invalid('The options of a chip must be an object.');
  const validator: ChipValidator = new Validator(options, `The ${model} option`);
  const chip = BUILDERS[model](validator);
  const mute = validator.flag('mute');
  validator.refuseUnknown();
  return assemble(model, chip, mute);
}

/**
 * The chip that `save()` described, freshly powered and with the default cipher.
 * @example restoreChip(JSON.parse(JSON.stringify(memoryChip('AT24C16').save())))
 */
export function restoreChip(saved: SavedCard): SimulatedChip {
  if (!isRecord(saved)) throw invalid('A saved chip must be an object.');
  const model = checkModel('The field "model" of a saved chip', saved.model);
  const { mute, pageSize, appendProtection, mode } = saved;
  const subject = `The saved ${model}'s field`;
  const settings: ChipValidator = new Validator(
    { mute, pageSize, appendProtection, mode },
    subject,
  );
  const chip = BUILDERS[model](settings);

  const fields = new Validator<SavedCard>(saved, subject);
  fields.require('model', 'mute', ...Object.keys(chip.settings?.() ?? {}));
  fields.restoreCells(chip.cells);
  for (const [name, possible] of Object.entries(chip.possible ?? {})) {
    if (chip.cells[name] && !possible.includes(chip.cells[name][0])) {
      fields.refuse(name, `must be one of ${toHex(possible, ', ')}`);
    }
  }
  return assemble(model, chip, settings.flag('mute'));
}
