import { equalBytes } from '@acr3901/codec';
import type { Span, ZonedMap } from './at88sc102-maps.js';
import { bitIsSet, blank, clearBit, spendFirstBit } from './cells.js';
import { type Command, ensure, ensureHeader, ok, SW, status } from './command.js';
import type { Chip, CommandHandler } from './firmware.js';
import type { ChipValidator } from './options.js';
import { type Rights, WordMemory, ZONE_READABLE, ZONE_WRITABLE } from './word-memory.js';

const ISSUER_ZONE: Span = [0x02, 0x09];
const SECURITY_CODE: Span = [0x0a, 0x0b];
const ATTEMPTS: Span = [0x0c, 0x0d];
const CODE_PROTECTED: Span = [0x0e, 0x15];

const within = (address: number, [first, last]: Span): boolean =>
  address >= first && address <= last;

const allow = (read: boolean, write: boolean, erase = write): Rights => ({ read, write, erase });

/**
 * Type 09: AT88SC101, AT88SC102 and AT88SC1003. A new one has all three fuses intact, and its
 * security code and erase keys are all `FF`. A fuse is a bit of `memory` that reads 0 once blown.
 */
export function at88sc102(map: ZonedMap, options: ChipValidator): Chip {
  const memory = blank(map.size);
  memory.set(map.fabrication);
  memory.set(options.bytes('data', memory.length));
  memory.set(options.exactBytes('code', 2) ?? [], SECURITY_CODE[0]);

  const cells = ([first, last]: Span): Uint8Array => memory.subarray(first, last + 1);
  const intact = (fuse: keyof ZonedMap['fuses']): boolean => bitIsSet(memory, map.fuses[fuse]);

  function powerOn(): CommandHandler {
    let verified = false;
    const personalising = (): boolean => verified && intact('issuer');

    function rights(address: number): Rights {
      const issuer = personalising();
      if (within(address, ISSUER_ZONE)) return allow(true, issuer);
      if (within(address, SECURITY_CODE)) return allow(issuer, verified);
      if (within(address, ATTEMPTS)) return allow(true, true, verified);
      if (within(address, CODE_PROTECTED)) return allow(true, verified);
      for (const { data, key } of map.zones) {
        if (within(address, key)) return allow(issuer, issuer);
        if (!within(address, data)) continue;
        const flags = memory[data[0]];
        const write = issuer || (verified && (flags & ZONE_WRITABLE) !== 0);
        return allow(verified || (flags & ZONE_READABLE) !== 0, write, issuer);
      }
      if (within(address, map.eraseCounter)) return allow(true, true, issuer);
      if (within(address, map.test)) return allow(true, true);
      if (within(address, map.manufacturer)) return allow(true, issuer && intact('manufacturer'));
      return allow(true, false);
    }

    const words = new WordMemory(memory, rights);

    function presentCode(command: Command): Uint8Array {
      ensureHeader(command, 0x0800 | SECURITY_CODE[0], 2);
      // The chip honours four tries, but the reader goes on until all eight bits are gone.
      const attempts = cells(ATTEMPTS);
      const alive = (attempts[0] & 0x0f) !== 0;
      if (!spendFirstBit(attempts, 8)) return status(SW.NO_TRIES_LEFT);
      verified ||= alive && equalBytes(command.data, cells(SECURITY_CODE));
      if (verified) attempts.fill(0xff);
      return ok();
    }

    function eraseZone({ p1, p2, length, data }: Command): Uint8Array {
      const zone = map.zones.find(({ key }) => key[0] === p2);
      const counting = p1 === 0x80;
      ensure(zone !== undefined, SW.WRONG_P1_P2);
      ensure(p1 === 0 || (counting && zone.counted === true), SW.WRONG_P1_P2);
      ensure(length === cells(zone.key).length, SW.WRONG_LENGTH);
      // The bit goes before the chip has given any verdict on the key.
      if (counting && !spendFirstBit(cells(map.eraseCounter))) return status(SW.NO_TRIES_LEFT);
      const rightForm = counting === (zone.counted === true && intact('eraseCounter'));
      if (verified && rightForm && equalBytes(data, cells(zone.key))) cells(zone.data).fill(0xff);
      return ok();
    }

    /** What an erase at certain words does beyond the word itself. */
    function spreadErase(address: number): void {
      if (map.block && within(address, map.block) && personalising()) {
        cells([ISSUER_ZONE[0], map.eraseCounter[1]]).fill(0xff);
      }
      if (map.strayErase && verified) {
        const [first, second] = map.zones;
        if ((address & ~1) === second.data[0] && cells(first.key).every((byte) => byte === 0xff)) {
          cells(first.data).fill(0xff);
        }
      }
    }

    function blowFuse(command: Command): Uint8Array {
      ensureHeader(command, 0, 4);
      const [high, low, fusePin, resetPin] = command.data;
      const bit = (high << 8) | low;
      ensure(bit < map.size * 8 && fusePin <= 1 && resetPin <= 1, SW.WRONG_DATA);
      if (!Object.values(map.fuses).includes(bit)) {
        // This is a plain one-bit write to the chip, so another model's fuse address hits data.
        words.write(bit >> 3, ~(1 << (bit & 7)));
      } else if (personalising() && fusePin === 1 && resetPin === map.fuseReset) {
        clearBit(memory, bit);
      }
      return ok();
    }

    return (command) => {
      if (command.ins === 0x05) return blowFuse(command);
      if (command.ins === 0x20) {
        return command.p2 === SECURITY_CODE[0] ? presentCode(command) : eraseZone(command);
      }
      const answer = words.run(command);
      if (command.ins === 0xd2) spreadErase(command.address);
      return answer;
    };
  }

  return {
    cells: { memory },
    header: () => memory.subarray(0, 4),
    select: (type) => (type === 9 ? powerOn() : undefined),
  };
}
