import { equalBytes } from '@acr3901/codec';
import { readEach, spendTopBit } from './cells.js';
import { ensure, ensureHeader, ensureRange, ok, SW, status } from './command.js';
import type { Chip, CommandHandler } from './firmware.js';
import type { ChipValidator } from './options.js';
import { ProtectedMemory } from './protection.js';

const SIZE = 1024;
const COUNTER = 0x3fd;
const CODE = 0x3fe;

/**
 * Type 05: SLE4418 and SLE5518, or with a code SLE4428 and SLE5528. The counter and the code
 * (`FF FF` when new) are the last three bytes of ordinary memory, so a long write replaces them.
 */
export function sle4428(hasCode: boolean, options: ChipValidator): Chip {
  const main = new ProtectedMemory(SIZE, SIZE, [0x92, 0x23, 0x10, 0x91]);
  const { memory, protection } = main;
  memory.set(options.bytes('data', memory.length));
  if (hasCode) memory.set(options.exactBytes('code', 2) ?? [], CODE);

  function protectionByte(address: number): number {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) if (main.isWritable(address + bit)) byte |= 1 << bit;
    return byte;
  }

  function powerOn(): CommandHandler {
    let unlocked = !hasCode;
    const read = (address: number): number => (address >= CODE && !unlocked ? 0 : memory[address]);

    // The reader takes these steps on a chip without a code too, where they ruin a data byte.
    function present(code: Uint8Array): void {
      // The chip compares only after a counter bit has gone, which a frozen counter prevents.
      if (!main.isWritable(COUNTER)) return;
      const spent = spendTopBit(memory.subarray(COUNTER));
      if (spent && equalBytes(code, memory.subarray(CODE))) unlocked = true;
      // An earlier right code also allows this, and makes a wrong one look right.
      if (unlocked) memory[COUNTER] = 0xff;
    }

    return (command) => {
      const { address, length, data } = command;
      switch (command.ins) {
        case 0xb0:
          ensureRange(address, length, SIZE);
          return ok(readEach(address, length, read));
        case 0xb1:
          ensureHeader(command, 0, 3);
          return ok(readEach(COUNTER, 3, read));
        case 0xb2:
          ensure(address < SIZE, SW.WRONG_P1_P2);
          ensure(length <= 32, SW.WRONG_LENGTH);
          return ok(readEach(0, length, (i) => protectionByte(address + 8 * i)));
        case 0xd0:
          ensureRange(address, length, SIZE);
          if (unlocked) main.write(address, data);
          return ok();
        case 0xd1:
          ensureRange(address, length, SIZE);
          if (unlocked) main.protect(address, data);
          return ok();
        case 0x20:
          ensureHeader(command, 0, 2);
          present(data);
          return status(SW.OK | memory[COUNTER]);
        default:
          return status(SW.UNKNOWN_INS);
      }
    };
  }

  return {
    cells: { memory, protection },
    header: () => memory.subarray(0, 4),
    select: (type) => (type === 5 ? powerOn() : undefined),
  };
}
