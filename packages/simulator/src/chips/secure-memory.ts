import { concatBytes } from '@acr3901/codec';
import { blank } from './cells.js';
import { type Command, ensure, ensureHeader, isRead, ok, SW, status } from './command.js';
import type { Chip, CommandHandler } from './firmware.js';
import { type ChipValidator, cipherOption } from './options.js';
import type { SecureMap } from './secure-memory-maps.js';
import { SecureMemoryState, type Zone } from './secure-memory-state.js';

/** How the reader spells the commands of one type. */
interface Dialect {
  /** What a read or write addresses. */
  target(command: Command): Zone | 'fuses';
  password(command: Command): { set: number; write: boolean; password: Uint8Array };
}

const TYPE_03: Dialect = {
  target({ ins, p1, p2 }) {
    const zone = ins & 0x0f;
    ensure(zone <= 4, SW.UNKNOWN_INS);
    ensure(p1 === 0 && p2 < 0x40, SW.WRONG_P1_P2);
    if (zone === 4) return 'fuses';
    return zone === 3 ? 'configuration' : zone;
  },
  password({ address, length, data }) {
    ensure(address <= 3, SW.WRONG_P1_P2);
    ensure(length === 3, SW.WRONG_LENGTH);
    return { set: address & 1, write: address < 2, password: data };
  },
};

const TYPE_04: Dialect = {
  target({ ins, p1, p2, address }) {
    ensure((ins & 0x0f) <= 1, SW.UNKNOWN_INS);
    if ((ins & 1) === 0) {
      ensure(p1 < 8, SW.WRONG_P1_P2);
      return p1;
    }
    if (p2 === 0x80) return 'fuses';
    ensure(address < 0x80, SW.WRONG_P1_P2);
    return 'configuration';
  },
  password(command) {
    ensureHeader(command, 0, 4);
    const [index] = command.data;
    ensure(index < 16, SW.WRONG_DATA);
    return { set: index & 7, write: index < 8, password: command.data.subarray(1) };
  },
};

function standInCipher(input: Uint8Array): Uint8Array {
  const q1 = input.subarray(0, 8).map((byte, i) => byte ^ input[8 + i] ^ input[16 + i]);
  const q2 = q1.map((byte) => byte + 1);
  return concatBytes(q1, q2);
}

/**
 * Types 03 and 04: AT88SC153 and AT88SC1608. A new one has only its FAB fuse blown. Apart from
 * the ATR its configuration is all `FF`, passwords, Gc and Ci included, which leaves the zones open.
 */
export function secureMemory(map: SecureMap, options: ChipValidator): Chip {
  const memory = blank(map.zoneCount * map.zoneSize);
  memory.set(options.bytes('data', memory.length));
  const configuration = blank(map.configurationSize);
  configuration.set(map.header);
  configuration.set(options.exactBytes('code', 3) ?? [], map.passwords + 8 * map.secureSet + 1);
  const cells = { memory, configuration, fuses: Uint8Array.of(0x06) };
  const cipher = cipherOption(options, 16, standInCipher);
  const dialect = map.type === 3 ? TYPE_03 : TYPE_04;

  function transfer(chip: SecureMemoryState, command: Command): Uint8Array {
    const { ins, p2, length, data } = command;
    const target = dialect.target(command);
    if (target === 'fuses') {
      if (isRead(ins)) return ok(new Uint8Array(length).fill(cells.fuses[0]));
      // What the reader wants as data is unknown. The chip itself needs none.
      chip.blowFuse();
      return ok();
    }
    if (isRead(ins)) return ok(chip.read(target, p2, length));
    ensure(length > 0, SW.WRONG_LENGTH);
    chip.write(target, p2, data);
    return ok();
  }

  function powerOn(): CommandHandler {
    const chip = new SecureMemoryState(map, cells, cipher);
    return (command) => {
      switch (command.ins) {
        case 0x20: {
          const { set, write, password } = dialect.password(command);
          return status(SW.OK | chip.presentPassword(set, write, password));
        }
        case 0x84:
          ensureHeader(command, 0, 8);
          chip.initializeAuthentication(command.data);
          return ok();
        case 0x82:
          ensureHeader(command, 0, 8);
          chip.verifyAuthentication(command.data);
          return ok();
        default:
          ensure([0xb0, 0xd0].includes(command.ins & 0xf0), SW.UNKNOWN_INS);
          return transfer(chip, command);
      }
    };
  }

  return {
    cells,
    possible: { fuses: [0x06, 0x04, 0x00] },
    header: () => configuration.subarray(0, 4),
    select: (type) => (type === map.type ? powerOn() : undefined),
  };
}
