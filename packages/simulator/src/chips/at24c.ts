import { concatBytes } from '@acr3901/codec';
import { blank, readEach, wrapInPage, writeCycles } from './cells.js';
import { ensure, ensureHeader, ok, SW, status } from './command.js';
import type { Chip, CommandHandler } from './firmware.js';
import type { ChipValidator } from './options.js';

/** Types 01 and 02: I2C EEPROM, with no secret and no protection. */
export function at24c(size: number, usualPage: number, options: ChipValidator): Chip {
  const memory = blank(size);
  memory.set(options.bytes('data', memory.length));
  const pageSize = options.choice('pageSize', [8, 16, 32, 64, 128, 256], usualPage);
  if (pageSize > size) options.refuse('pageSize', `must not exceed the chip's ${size} bytes`);
  const ownType = size <= 2048 ? 1 : 2;

  // Address bits beyond the capacity are ignored, so the memory repeats.
  const read = (address: number, length: number): Uint8Array =>
    readEach(address, length, (at) => memory[at % size]);

  function program(start: number, bytes: Uint8Array): void {
    bytes.forEach((byte, i) => {
      memory[wrapInPage(start % size, i, pageSize)] = byte;
    });
  }

  function powerOn(type: number): CommandHandler {
    // A type 01 chip expects one address byte, and stores the second one of type 02 as data.
    const misaddressed = type !== ownType;
    let selectedPage = 8;

    return (command) => {
      const { ins, p1, p2, length, data } = command;
      if (ins === 0x01) {
        ensureHeader(command, 0, 1);
        ensure(data[0] >= 3 && data[0] <= 7, SW.WRONG_DATA);
        selectedPage = 1 << data[0];
        return ok();
      }
      // Type 02 carries the seventeenth address bit in INS.
      const bank = type === 2 ? ins & 1 : 0;
      const address = (bank << 16) | command.address;
      switch (ins - bank) {
        case 0xb0:
          if (!misaddressed) return ok(read(address, length));
          program(p1, Uint8Array.of(p2));
          return ok(read(p1 + 1, length));
        case 0xd0:
          ensure(length > 0, SW.WRONG_LENGTH);
          for (const { start, bytes } of writeCycles(address, data, selectedPage)) {
            if (misaddressed) program((start >> 8) & 0xff, concatBytes([start & 0xff], bytes));
            else program(start, bytes);
          }
          return ok();
        default:
          return status(SW.UNKNOWN_INS);
      }
    };
  }

  return {
    cells: { memory },
    settings: () => ({ pageSize }),
    // "I2C.": the chip has no answer to reset, so the reader makes one up.
    header: () => [0x49, 0x32, 0x43, 0x2e],
    select: (type) => (type === ownType || type === 2 ? powerOn(type) : undefined),
  };
}
