import { concatBytes, equalBytes } from '@acr3901/codec';
import { blank, spendTopBit } from './cells.js';
import { ensureHeader, ensureRange, ok, SW, status } from './command.js';
import type { Chip, CommandHandler } from './firmware.js';
import type { ChipValidator } from './options.js';
import { ProtectedMemory } from './protection.js';

const SIZE = 256;
const PROTECTABLE = 32;
const THREE_TRIES = 0x07;

/**
 * Type 06: SLE4432 and SLE5532, or with a code SLE4442 and SLE5542. The counter and the code
 * (`FF FF FF` when new) are in a memory of their own.
 */
export function sle4442(hasCode: boolean, options: ChipValidator): Chip {
  const header = [0xa2, 0x13, 0x10, 0x91, 0xff, 0xff, 0x81, 0x15];
  const main = new ProtectedMemory(SIZE, PROTECTABLE, header);
  const { memory, protection } = main;
  memory.set(options.bytes('data', memory.length));
  const appendProtection = options.flag('appendProtection');
  // Where there is no security memory the reader sees an idle line, which reads as all ones.
  const errorCounter = Uint8Array.of(hasCode ? THREE_TRIES : 0xff);
  const code = (hasCode ? options.exactBytes('code', 3) : undefined) ?? blank(3);

  function powerOn(): CommandHandler {
    let unlocked = !hasCode;

    function present(candidate: Uint8Array): void {
      if (spendTopBit(errorCounter) && equalBytes(candidate, code)) unlocked = true;
      // An earlier right code also allows this, and makes a wrong one look right.
      if (unlocked) errorCounter[0] = THREE_TRIES;
    }

    return (command) => {
      // The chip takes one address byte. An address put into P1 by mistake goes unnoticed.
      const { p2: address, length, data } = command;
      switch (command.ins) {
        case 0xb0: {
          ensureRange(address, length, SIZE);
          const bytes = memory.subarray(address, address + length);
          return ok(appendProtection ? concatBytes(bytes, protection) : bytes);
        }
        case 0xb1:
          ensureHeader(command, 0, 4);
          return ok(concatBytes(errorCounter, unlocked ? code : [0, 0, 0]));
        case 0xb2:
          ensureHeader(command, 0, 4);
          return ok(protection);
        case 0xd0:
          ensureRange(address, length, SIZE);
          if (unlocked) main.write(address, data);
          return ok();
        case 0xd1:
          ensureRange(address, length, PROTECTABLE);
          if (unlocked) main.protect(address, data);
          return ok();
        case 0xd2:
          ensureHeader(command, 1, 3);
          if (hasCode && unlocked) code.set(data);
          return ok();
        case 0x20:
          ensureHeader(command, 0, 3);
          if (hasCode) present(data);
          return status(SW.OK | errorCounter[0]);
        default:
          return status(SW.UNKNOWN_INS);
      }
    };
  }

  return {
    cells: hasCode ? { memory, protection, errorCounter, code } : { memory, protection },
    possible: { errorCounter: [0, 1, 2, 3, 4, 5, 6, 7] },
    settings: () => ({ appendProtection }),
    header: () => memory.subarray(0, 4),
    select: (type) => (type === 6 ? powerOn() : undefined),
  };
}
