// An I2C chip tells neither its size nor how many address bytes it takes. These checks find out.
import { equalBytes } from '@acr3901/codec';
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

/** A chip ignores the address bits that it has no use for, so its memory seems to repeat. */
export function sizeChecks({
  model,
  size,
  i2c,
}: MapWith<'i2c'>): Pick<Chip, 'beforeRead' | 'beforeWrite' | 'afterDump'> {
  const half = size / 2;
  const smaller = (): Acr3901Error =>
    wrongModel(model, 'its second half is missing or repeats the first, as on a smaller chip');
  let mayBeSmaller = size > i2c.smallest;
  let readChecked = false;
  let writeChecked = false;

  return {
    async beforeRead(op, { address, length }) {
      if (!mayBeSmaller || readChecked || address + length <= i2c.smallest || op.options.force)
        return;
      let repeats = false;
      for (const at of new Set([0, (address - (address % BLOCK)) % half])) {
        const low = await readSpan(op, I2C_AREA, { address: at, length: BLOCK });
        const high = await tryRead(op, at + half);
        if (!high) throw smaller();
        mayBeSmaller = equalBytes(low, high);
        if (!mayBeSmaller) return;
        repeats ||= !isUniform(low);
      }
      if (repeats) throw smaller();
      readChecked = true;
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
      if (size === i2c.largest) return;
      // A block in which the bytes vary is the least likely to recur by chance.
      const varies = Math.max(
        0,
        data.findIndex((byte) => byte !== data[0]),
      );
      const at = varies - (varies % BLOCK);
      const beyond = await tryRead(op, size + at);
      if (beyond && !equalBytes(beyond, data.subarray(at, at + BLOCK))) {
        throw wrongModel(model, `it holds more than ${size} bytes, so the dump would be partial`);
      }
    },
  };
}
