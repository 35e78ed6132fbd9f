import { checkInteger } from '@acr3901/codec';
import { byRegion, readByte, writeBlock } from '../area.js';
import { type BaseCard, baseCard, type HeaderCalls, headerCalls } from '../card.js';
import { isBlank } from '../chip.js';
import { type CodeCalls, codeCalls, unlock } from '../codes.js';
import type { MemoryMap, Region } from '../map.js';
import { command } from '../operation.js';
import type { BytesOrHex, CodeOptions, ConsentOptions, ForceOptions } from '../options.js';
import {
  checkObject,
  checkRange,
  describeRegion,
  exactBytes,
  invalid,
  needConsent,
  wrongCall,
} from '../refusals.js';
import type { Session } from '../session.js';
import { adviceFor, checkReadable } from '../write.js';
import {
  type EraseResult,
  erasableChip,
  erasableLock,
  eraseWithKey,
  eraseWord,
  isApplicationZone,
  regionNamed,
} from './erasable.js';

export type Fuse = 'manufacturer' | 'eraseCounter' | 'issuer';

/** `unconfirmed`: the reader took the command, but the fuse's bit does not read as blown. */
export type FuseResult = 'blown' | 'already-blown' | 'unconfirmed';

export interface ZoneKey {
  /** From 1. */
  zone: number;
  /** The security code. */
  code: BytesOrHex;
  key: BytesOrHex;
}

/**
 * AT88SC101, AT88SC102 and AT88SC1003. The calls that cannot be undone take the security code and
 * present it themselves, so they never count on an earlier `presentCode` still holding.
 */
export interface At88sc10xCard extends BaseCard, HeaderCalls, CodeCalls {
  /** Sets the 16-bit word that holds `address` to FF FF. Needs consent outside plain data. */
  eraseWord(address: number, options?: ConsentOptions): Promise<void>;
  /**
   * Erases an application zone. For the zone with an erase counter (1 on the AT88SC101, else 2),
   * `counted` must say whether the counter's fuse is still intact. Needs consent.
   */
  eraseZone(
    request: ZoneKey & { counted?: boolean },
    options?: CodeOptions & ConsentOptions,
  ): Promise<EraseResult>;
  /** Replaces an erase key, which works until the issuer fuse is blown. Needs consent. */
  setEraseKey(request: ZoneKey, options?: CodeOptions & ConsentOptions): Promise<void>;
  /** Blow the issuer fuse last. One that reads as blown is skipped unless forced. Needs consent. */
  blowFuse(
    fuse: Fuse,
    code: BytesOrHex,
    options?: CodeOptions & ConsentOptions & ForceOptions,
  ): Promise<FuseResult>;
}

// Bit addresses. One model's fuse is user data on another.
const FUSE_BITS: Record<string, Record<Fuse, number>> = {
  AT88SC101: { manufacturer: 0x580, eraseCounter: 0x5c9, issuer: 0x5e0 },
  AT88SC102: { manufacturer: 0x5b0, eraseCounter: 0x5f9, issuer: 0x610 },
  AT88SC1003: { manufacturer: 0x3f8, eraseCounter: 0x3fc, issuer: 0x3e0 },
};

const FUSE_EFFECTS: Record<Fuse, string> = {
  manufacturer: 'The manufacturer fuse makes the manufacturer zone read-only for good.',
  eraseCounter: 'The erase counter fuse lifts the limit of 128 erases for good.',
  issuer: 'The issuer fuse freezes the issuer zone and the erase keys for good.',
};

function checkErasable(region: Region, address: number, options?: ConsentOptions): void {
  if (isApplicationZone(region)) {
    needConsent(
      options,
      `Erasing a word of ${region.name} can wipe a whole zone; erasing the zone with its key is safer.`,
    );
  } else if (region.kind === 'header' || region.name === 'erase counter') {
    needConsent(options, `This erases part of the ${describeRegion(region)}.`);
  } else if (region.kind !== 'data') {
    throw wrongCall(region, address, adviceFor(region));
  }
}

export function at88sc10xCard(session: Session, map: MemoryMap): At88sc10xCard {
  const chip = erasableChip(session, map);
  const lock = erasableLock(chip, 'security code', 8);
  const parse = (request: ZoneKey): { code: Uint8Array; key: Uint8Array; keyCells: Region } => {
    const zone = checkInteger('The zone', checkObject('request', request).zone, 1, 3);
    const keyCells = regionNamed(map, `erase key ${zone}`);
    const key = exactBytes(keyCells.name, request.key, keyCells.length);
    return { code: exactBytes(lock.name, request.code, lock.length), key, keyCells };
  };

  return {
    ...baseCard(chip),
    ...headerCalls(chip),
    ...codeCalls(session, lock),
    async eraseWord(address, options) {
      checkRange(address, 1, map.size);
      const [{ region }] = byRegion(map.regions, { address, data: new Uint8Array(1) });
      checkErasable(region, address, options);
      return session.run(options, async (op) => {
        await checkReadable(op, chip, (await chip.rules?.(op, region)) ?? {}, { region, address });
        await eraseWord(op, chip, address);
      });
    },
    async eraseZone(request, options) {
      const { code, key, keyCells } = parse(request);
      const zone = regionNamed(map, `application zone ${request.zone}`);
      const hasCounter = request.zone === (map.model === 'AT88SC101' ? 1 : 2);
      if (hasCounter && typeof request.counted !== 'boolean') {
        throw invalid(`Erases of ${zone.name} are counted until the erase counter fuse is blown.`, {
          option: 'counted',
          remedy: 'Pass `counted: true` while that fuse is intact, and `counted: false` after.',
        });
      }
      if (!hasCounter && request.counted)
        throw invalid(`There is no erase counter for ${zone.name}.`);
      const counter = request.counted ? regionNamed(map, 'erase counter') : undefined;
      needConsent(
        options,
        `This wipes ${zone.name}${counter ? ' and spends one of its 128 erases' : ''}.`,
      );
      return session.run(options, async (op) => {
        await unlock(op, lock, code);
        return eraseWithKey(op, chip, { zone, keyCells, key, counter });
      });
    },
    async setEraseKey(request, options) {
      const { code, key, keyCells } = parse(request);
      // A frozen key reads as all ones too, and under such a key a word erase can wipe a zone.
      if (isBlank(key))
        throw invalid('An erase key of all ones cannot be checked. Choose another.');
      needConsent(
        options,
        'Once the issuer fuse is blown, the zone can only be erased with this key.',
      );
      return session.run(options, async (op) => {
        await unlock(op, lock, code);
        op.warning = `Set ${keyCells.name} again before you rely on it.`;
        for (let i = 0; i < key.length; i += 2) await eraseWord(op, chip, keyCells.address + i);
        const area = { ...chip.area, dropped: 'The issuer fuse may be blown already.' };
        await writeBlock(op, area, { address: keyCells.address, data: key });
      });
    },
    async blowFuse(fuse, input, options) {
      if (!Object.hasOwn(FUSE_EFFECTS, fuse)) {
        throw invalid(`The fuse must be one of ${Object.keys(FUSE_EFFECTS).join(', ')}.`);
      }
      const code = exactBytes(lock.name, input, lock.length);
      needConsent(options, FUSE_EFFECTS[fuse]);
      const bit = FUSE_BITS[map.model][fuse];
      const resetPin = map.model === 'AT88SC1003' ? 0 : 1;
      return session.run(options, async (op) => {
        const readsBlown = async (): Promise<boolean> =>
          !((await readByte(op, chip.area, bit >> 3)) & (1 << (bit & 7)));
        await unlock(op, lock, code);
        if (op.options.force !== true && (await readsBlown())) return 'already-blown';
        await op.change(command(0x05, 0, [bit >> 8, bit & 0xff, 0x01, resetPin]));
        return (await readsBlown()) ? 'blown' : 'unconfirmed';
      });
    },
  };
}
