// An I2C chip tells neither its size nor how many address bytes it takes. These checks find out.
import { equalBytes, splitBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { type Area, readByte, readSpan, trialWrite, verify } from '../area.js';
import { wrongModel } from '../arguments.js';
import { type Chip, isUniform } from '../chip.js';
import { type ChipMap, hex, type MapWith } from '../map.js';
import { command, type Operation } from '../operation.js';

/** The size of the smallest chip, and of the blocks that are compared. */
const BLOCK = 128;
const ONE_ADDRESS_BYTE = { type: 1 };

export const I2C_AREA: Area = {
  // The 17th address bit travels in INS.
  read: (address, length) => command(0xb0 + (address >> 16), address & 0xffff, length),
  write: (address, data) => command(0xd0 + (address >> 16), address & 0xffff, data),
  bank: 0x10000,
  dropped: "Check the card's model, and that it is not write-protected.",
};

/** The bytes, or undefined if the chip does not answer there. */
async function tryRead(
  op: Operation,
  address: number,
  length = BLOCK,
): Promise<Uint8Array | undefined> {
  const { data, sw } = await op.send(I2C_AREA.read(address, length), false);
  return sw === 0x9000 && data.length === length ? data : undefined;
}

async function holds(op: Operation, address: number, bytes: Uint8Array): Promise<boolean> {
  const found = await tryRead(op, address, bytes.length);
  return found !== undefined && equalBytes(found, bytes);
}

/** Reading with one address byte harms no chip, and only a chip that takes one reads steadily. */
async function takesOneAddressByte(op: Operation): Promise<boolean> {
  const twoAddressBytes = op.selection;
  op.selection = ONE_ADDRESS_BYTE;
  const first = await tryRead(op, 0);
  if (!first) return false;
  const address = isUniform(first) ? BLOCK : 0;
  const block = address ? ((await tryRead(op, address)) ?? first) : first;
  if (!isUniform(block)) {
    return (await holds(op, address + 1, block.subarray(1))) && holds(op, address, block);
  }

  // Equal bytes tell nothing. Send one read with two address bytes, and see if the second is stored.
  const [before, value] = [first[0], first[0] ^ 0x55];
  op.selection = twoAddressBytes;
  op.warning = `If the chip is an AT24C16 or smaller, its byte 0 may hold ${hex(value)} in place of ${hex(before)}.`;
  await tryRead(op, value, 1);
  op.selection = ONE_ADDRESS_BYTE;
  const stored = await holds(op, 0, Uint8Array.of(value, ...first.subarray(1)));
  if (stored) {
    const data = Uint8Array.of(before);
    await op.change(I2C_AREA.write(0, data));
    await verify(op, I2C_AREA, { address: 0, data });
  }
  op.warning = undefined;
  return stored;
}

/** A chip that takes one address byte stores the second as data, so even a read would overwrite it. */
export async function checkAddressBytes(op: Operation, { model, i2c }: ChipMap): Promise<void> {
  if (i2c?.addressBytes !== 2) return;
  const { selection } = op;
  if (await takesOneAddressByte(op)) {
    throw wrongModel(model, 'it takes one address byte, as the AT24C01 to AT24C16 do');
  }
  op.selection = selection;
}

/**
 * Refuses a chip that holds other bytes past the end of its dump. One block in which the bytes vary
 * settles that. A blank chip has none, and is sampled, since reading 128 kB takes minutes.
 */
async function checkNotLarger(
  op: Operation,
  { model, size, i2c }: MapWith<'i2c'>,
  dump: Uint8Array,
): Promise<void> {
  const varied = splitBytes(dump, BLOCK).findIndex((block) => !isUniform(block));
  for (let at = size + Math.max(0, varied) * BLOCK; at < i2c.largest; at += i2c.smallest) {
    const beyond = await tryRead(op, at);
    if (!beyond) return;
    if (!equalBytes(beyond, dump.subarray(at % size, (at % size) + BLOCK))) {
      throw wrongModel(model, `it holds more than ${size} bytes, so the dump would be partial`);
    }
    if (varied >= 0) return;
  }
}

/** A chip ignores the address bits that it has no use for, so its memory seems to repeat. */
export function sizeChecks(
  map: MapWith<'i2c'>,
): Pick<Chip, 'beforeRead' | 'afterRead' | 'beforeWrite' | 'afterDump'> {
  const { model, size, i2c } = map;
  const half = size / 2;
  const smaller = (): Acr3901Error =>
    wrongModel(model, 'its second half is missing or repeats the first, as on a smaller chip');
  let mayBeSmaller = size > i2c.smallest;
  let writeChecked = false;
  const blankBlocks = new Set<number>();

  /** Gives the block of the first half. If the second half differs there, the size is proven. */
  async function compareBlock(op: Operation, address: number): Promise<Uint8Array> {
    const low = await readSpan(op, I2C_AREA, { address, length: BLOCK });
    const high = await tryRead(op, address + half);
    if (!high) throw smaller();
    mayBeSmaller = equalBytes(low, high);
    return low;
  }

  /** Looks at the block that holds `address`, if the read reaches past the smallest chip. */
  async function checkRead(op: Operation, end: number, address: number): Promise<void> {
    const block = (address - (address % BLOCK)) % half;
    if (!mayBeSmaller || end <= i2c.smallest || blankBlocks.has(block) || op.options.force) return;
    if (isUniform(await compareBlock(op, block))) {
      blankBlocks.add(block);
      return;
    }
    // The right chip may keep a copy of some data, so only whole halves count against it.
    for (let at = 0; mayBeSmaller && at < half; at += BLOCK) await compareBlock(op, at);
    if (mayBeSmaller) throw smaller();
  }

  return {
    beforeRead: (op, { address, length }) => checkRead(op, address + length, 0),

    afterRead(op, { address, data }) {
      const varies = data.findIndex((byte) => byte !== data[0]);
      return checkRead(op, address + data.length, address + Math.max(0, varies));
    },

    async beforeWrite(op, { address, data }) {
      if (writeChecked || op.options.force || (!mayBeSmaller && i2c.addressBytes === 2)) return;
      const before = await readByte(op, I2C_AREA, address);
      const twin = address ^ half;
      if (mayBeSmaller) {
        const found = await tryRead(op, twin, 1);
        if (!found) throw smaller();
        mayBeSmaller = found[0] === before;
      }
      // A lone byte is safe on a chip that takes two address bytes too: it only ends the address.
      const value = data[0] === before ? before ^ 0xff : data[0];
      const isMirrored = async (): Promise<boolean> =>
        mayBeSmaller && (await readByte(op, I2C_AREA, twin)) === value;
      if (await trialWrite(op, I2C_AREA, { address, before, value }, isMirrored)) throw smaller();
      if ((await readByte(op, I2C_AREA, address)) !== value) {
        throw new Acr3901Error(
          'VERIFY_FAILED',
          `The byte at ${hex(address)} did not read back as written. ${I2C_AREA.dropped}`,
          { address },
        );
      }
      [mayBeSmaller, writeChecked] = [false, true];
    },

    async afterDump(op, data) {
      if (op.options.force) return;
      const repeats = equalBytes(data.subarray(0, half), data.subarray(half));
      if (mayBeSmaller && repeats && !isUniform(data)) throw smaller();
      mayBeSmaller &&= repeats;
      await checkNotLarger(op, map, data);
    },
  };
}
