import { equalBytes } from '@acr3901/codec';
import { blank, spendFirstBit } from './cells.js';
import { ensureHeader, ok, SW, status } from './command.js';
import type { Chip, CommandHandler } from './firmware.js';
import type { ChipValidator } from './options.js';
import { type Rights, WordMemory, ZONE_READABLE, ZONE_WRITABLE } from './word-memory.js';

const USER_CODE = 0x08;
const ERROR_COUNTER = 0x0a;
const SCRATCH_PAD = 0x0c;
const APPLICATION = 0x0e;
const MEMORY_CODE = 0x28;
const MEMORY_COUNTER = 0x2c;
const SIZE = 0x34;

/** Type 08: an issued SLE4404. A new one is all `FF`, its user code and memory code included. */
export function sle4404(options: ChipValidator): Chip {
  const memory = blank(SIZE);
  memory.set(options.bytes('data', memory.length));
  memory.set(options.exactBytes('code', 2) ?? [], USER_CODE);

  function powerOn(): CommandHandler {
    let verified = false;

    function rights(address: number): Rights {
      if (address < USER_CODE) return { read: true, write: false, erase: false };
      if (address < ERROR_COUNTER) return { read: false, write: verified, erase: verified };
      if (address < SCRATCH_PAD) return { read: true, write: true, erase: verified };
      if (address < APPLICATION) return { read: true, write: verified, erase: verified };
      if (address < MEMORY_CODE) {
        return {
          read: verified || (memory[APPLICATION] & ZONE_READABLE) !== 0,
          write: verified && (memory[APPLICATION] & ZONE_WRITABLE) !== 0,
          erase: false,
        };
      }
      if (address < MEMORY_COUNTER) return { read: false, write: false, erase: false };
      return { read: true, write: true, erase: false };
    }

    function presentUserCode(code: Uint8Array): Uint8Array {
      if (!spendFirstBit(memory.subarray(ERROR_COUNTER), 4)) return status(SW.NO_TRIES_LEFT);
      verified ||= equalBytes(code, memory.subarray(USER_CODE, ERROR_COUNTER));
      if (verified) memory.fill(0xff, ERROR_COUNTER, SCRATCH_PAD);
      return ok();
    }

    function presentMemoryCode(code: Uint8Array): Uint8Array {
      if (!spendFirstBit(memory.subarray(MEMORY_COUNTER))) return status(SW.NO_TRIES_LEFT);
      if (verified && equalBytes(code, memory.subarray(MEMORY_CODE, MEMORY_COUNTER))) {
        memory.fill(0xff, APPLICATION, MEMORY_CODE);
      }
      return ok();
    }

    const words = new WordMemory(memory, rights);
    return (command) => {
      if (command.ins !== 0x20) return words.run(command);
      // P1 is the counter's length in bits, P2 the code's address.
      if (command.p2 === USER_CODE) {
        ensureHeader(command, 0x0400 | USER_CODE, 2);
        return presentUserCode(command.data);
      }
      ensureHeader(command, 0x4000 | MEMORY_CODE, 4);
      return presentMemoryCode(command.data);
    };
  }

  return {
    cells: { memory },
    header: () => memory.subarray(0, 4),
    select: (type) => (type === 8 ? powerOn() : undefined),
  };
}
