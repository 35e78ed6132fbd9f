// The SLE4418 and SLE4428 have one ATR. Where the first has data, the second has its counter and code.
import { type Area, plainArea, readByte, readSpan, trialWrite } from '../area.js';
import { wrongModel } from '../arguments.js';
import type { ChipMap, Region } from '../map.js';
import type { Operation } from '../operation.js';

const AREA: Area = plainArea('');

/** Whether the cells read as the code of a locked SLE4428 does. */
export async function looksHidden(op: Operation, code: Region): Promise<boolean> {
  return (await readSpan(op, AREA, code)).every((byte) => byte === 0);
}

/** For a card that has just been selected, and so is locked if it can be. */
export async function checkHidesCode(op: Operation, { model, code }: ChipMap): Promise<void> {
  if (!code || (await looksHidden(op, code.cells))) return;
  throw wrongModel(model, 'it shows data where the code should be hidden, as an SLE4418 does');
}

/** Whether the chip stores a byte at `address`, which a locked one never does. It is put back. */
export async function takesWrites(op: Operation, address: number): Promise<boolean> {
  const before = await readByte(op, AREA, address);
  const changed = async (): Promise<boolean> => (await readByte(op, AREA, address)) !== before;
  return trialWrite(op, AREA, { address, before, value: before ^ 0xff }, changed);
}
