import { concatBytes, equalBytes } from '@acr3901/codec';
import { blank, readEach, spendFirstBit } from './cells.js';
import { ensure, ensureHeader, ensureRange, ok, SW, status } from './command.js';
import type { Chip, CommandHandler } from './firmware.js';
import { type ChipValidator, cipherOption } from './options.js';

const SIZE = 13;
/** Where the maker's bytes end is not published; three of them is a guess. */
const ISSUER_DATA = 0x03;
const TOP_STAGE = 0x08;
/** The bit of the top stage whose clearing ends issuer mode. Its position is a guess too. */
const ISSUER_FLAG = 0x01;
const PRESENTATION_COUNTER = 0x09;
const TRANSPORT_CODE = 0x0a;
const CARRY = 0x01;

function standInCipher(input: Uint8Array): Uint8Array {
  const result = new Uint8Array(2);
  input.forEach((byte, i) => {
    result[i % 2] ^= byte;
  });
  return result;
}

/**
 * Type 07: prepaid counters, with five stages at 08 to 0C. A new one in user mode holds
 * `FE FF FF FF FF` there; in issuer mode, eight tries and the transport code `FF FF FF`.
 *
 * `keys` lists the key bytes that authentication takes. The SLE4406 has none, and it also lacks
 * the backup write modes and any memory past 0C.
 */
export function sle4436(keys: readonly number[], options: ChipValidator): Chip {
  const basic = keys.length === 0;
  const code = options.exactBytes('code', 3);
  let mode = options.choice('mode', ['issuer', 'user'], code ? 'issuer' : 'user');
  if (code && mode === 'user') options.refuse('code', 'exists only in issuer mode');
  const cipher = basic ? undefined : cipherOption(options, 2, standInCipher);

  const memory = blank(SIZE);
  if (mode === 'user') memory[TOP_STAGE] &= ~ISSUER_FLAG;
  memory.set(options.bytes('data', memory.length));
  if (code) memory.set(code, TRANSPORT_CODE);
  // The map of the later chips past 0C is confidential. Here it reads as ones and takes no writes.
  const addressable = basic ? SIZE : 256;

  const read = (address: number): number =>
    address >= (mode === 'issuer' ? TRANSPORT_CODE : SIZE) ? 0xff : memory[address];

  function powerOn(): CommandHandler {
    let verified = false;
    let waitingResult: Uint8Array | undefined;

    function write(address: number, value: number, carry: boolean): void {
      const open = mode === 'user' || verified;
      const first = mode === 'user' ? TOP_STAGE : ISSUER_DATA;
      if (open ? address < first || address >= SIZE : address !== PRESENTATION_COUNTER) return;
      const cleared = memory[address] & ~value;
      memory[address] &= value;
      // Only a bit that is really spent pays for refilling the stage below.
      if (carry && open && cleared && address >= TOP_STAGE && address + 1 < SIZE) {
        memory[address + 1] = 0xff;
      }
      if (address === TOP_STAGE && cleared & ISSUER_FLAG) mode = 'user';
    }

    return (command) => {
      const { address, length, data } = command;
      const result = waitingResult;
      waitingResult = undefined;
      switch (command.ins) {
        case 0xb0:
          ensureRange(address, length, addressable);
          return ok(readEach(address, length, read));
        case 0xd0:
          ensure(length === 2, SW.WRONG_LENGTH);
          ensureRange(address, 1, addressable);
          // Power never fails in mid-write here, so the backup bit changes nothing.
          ensure(data[0] <= (basic ? 1 : 3), SW.WRONG_DATA);
          write(address, data[1], (data[0] & CARRY) !== 0);
          return ok();
        case 0x20: {
          ensureHeader(command, 0, 4);
          ensure(data[0] === PRESENTATION_COUNTER, SW.WRONG_DATA);
          // The reader never gives this bit back. In user mode it was worth 512 units.
          const spent = spendFirstBit(memory.subarray(PRESENTATION_COUNTER), 8);
          if (spent && mode === 'issuer') {
            verified ||= equalBytes(data.subarray(1), memory.subarray(TRANSPORT_CODE));
          }
          return ok();
        }
        case 0x84:
          ensure(cipher !== undefined, SW.UNKNOWN_INS);
          ensureHeader(command, 0, 8);
          ensure(keys.includes(data[0]), SW.WRONG_DATA);
          waitingResult = cipher(concatBytes(data, readEach(0, SIZE, read)));
          return status(0x6102);
        case 0xc0:
          ensureHeader(command, 0, 2);
          ensure(result !== undefined, SW.OUT_OF_ORDER);
          return ok(result);
        default:
          return status(SW.UNKNOWN_INS);
      }
    };
  }

  return {
    cells: { memory },
    settings: () => ({ mode }),
    header: () => memory.subarray(0, 4),
    select: (type) => (type === 7 ? powerOn() : undefined),
  };
}
