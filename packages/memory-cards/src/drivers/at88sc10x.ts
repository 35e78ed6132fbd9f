import { checkInteger } from '@acr3901/codec';
import { byRegion, readByte, writeBlock } from '../area.js';
import { checkObject, checkRange, exactBytes, invalid } from '../arguments.js';
import { type BaseCard, baseCard, type HeaderCalls, headerCalls } from '../card.js';
import { isBlank } from '../chip.js';
import { type CodeCalls, codeCalls, unlock } from '../codes.js';
import { requireConsent, wrongCall } from '../consent.js';
import type { ApplicationZone, Fuse, MapWith, Region } from '../map.js';
import { describeRegion } from '../map.js';
import { chipMap } from '../models.js';
import { command } from '../operation.js';
import type { BytesOrHex, CodeOptions, ConsentOptions, ForceOptions } from '../options.js';
import type { Runner } from '../runner.js';
import { adviceFor, checkReadable } from '../write.js';
import {
  type ErasableMap,
  type EraseResult,
  erasableChip,
  erasableCode,
  eraseWithKey,
  eraseWord,
  isApplicationZone,
  lookalikeWarning,
} from './erasable.js';

/** `unconfirmed`: the reader took the command, but the fuse's bit does not read as blown. */
export type FuseResult = 'blown' | 'already-blown' | 'unconfirmed';

/** An application zone, and what opens it. */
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

const FUSE_EFFECTS: Record<Fuse, string> = {
  manufacturer: 'The manufacturer fuse makes the manufacturer zone read-only for good.',
  eraseCounter: 'The erase counter fuse lifts the limit of 128 erases for good.',
  issuer: 'The issuer fuse freezes the issuer zone and the erase keys for good.',
};

function checkErasable(
  map: ErasableMap,
  region: Region,
  address: number,
  options?: ConsentOptions,
): void {
  const isEraseCounter = map.applicationZones.some(({ counter }) => counter === region);
  if (isApplicationZone(map, region)) {
    requireConsent(
      options,
      `Erasing a word of ${region.name} can wipe a whole zone; erasing the zone with its key is safer.`,
    );
  } else if (region.kind === 'header' || isEraseCounter) {
    requireConsent(options, `This erases part of the ${describeRegion(region)}.`);
  } else if (region.kind !== 'data') {
    throw wrongCall(region, address, adviceFor(map, region));
  }
}

export function at88sc10xCard(
  runner: Runner,
  map: ErasableMap & MapWith<'fuses' | 'lookalikes'>,
  trusted: boolean,
): At88sc10xCard {
  const lookalikes = trusted ? [] : map.lookalikes.map(chipMap);
  const chip = erasableChip(runner, map, lookalikes);
  const chipCode = erasableCode(chip, map.code);
  const ifWrongModel = `If the card is not an ${map.model}, this damages other cells.`;
  const parse = (
    request: ZoneKey,
  ): { code: Uint8Array; key: Uint8Array; zone: ApplicationZone } => {
    const number = checkInteger('The zone', checkObject('request', request).zone, 1, 3);
    const zone = map.applicationZones[number - 1];
    if (!zone) throw invalid(`An ${map.model} has no application zone ${number}.`);
    const key = exactBytes(zone.key.name, request.key, zone.key.length);
    return { code: exactBytes(chipCode.name, request.code, chipCode.length), key, zone };
  };

  return {
    ...baseCard(chip),
    ...headerCalls(chip),
    ...codeCalls(runner, chipCode),
    async eraseWord(address, options) {
      checkRange(address, 1, map.size);
      const [{ region }] = byRegion(map.regions, { address, data: new Uint8Array(1) });
      checkErasable(map, region, address, options);
      const warning = lookalikeWarning(map, lookalikes, address);
      if (warning) requireConsent(options, warning);
      return runner.run(options, async (op) => {
        await checkReadable(op, chip, (await chip.rules?.(op, region)) ?? {}, { region, address });
        await eraseWord(op, chip, address);
      });
    },
    async eraseZone(request, options) {
      const { code, key, zone } = parse(request);
      const { name } = zone.cells;
      if (zone.counter && typeof request.counted !== 'boolean') {
        throw invalid(`Erases of ${name} are counted until the erase counter fuse is blown.`, {
          option: 'counted',
          remedy: 'Pass `counted: true` while that fuse is intact, and `counted: false` after.',
        });
      }
      if (!zone.counter && request.counted) throw invalid(`There is no erase counter for ${name}.`);
      const counter = request.counted ? zone.counter : undefined;
      requireConsent(
        options,
        `This wipes ${name}${counter ? ' and spends one of its 128 erases' : ''}.`,
      );
      return runner.run(options, async (op) => {
        await unlock(op, chipCode, code);
        return eraseWithKey(op, chip, { ...zone, counter }, key);
      });
    },
    async setEraseKey(request, options) {
      const { code, key, zone } = parse(request);
      const keyCells = zone.key;
      // A frozen key reads as all ones too, and under such a key a word erase can wipe a zone.
      if (isBlank(key))
        throw invalid('An erase key of all ones cannot be checked. Choose another.');
      requireConsent(
        options,
        `Once the issuer fuse is blown, the zone can only be erased with this key. ${ifWrongModel}`,
      );
      return runner.run(options, async (op) => {
        await unlock(op, chipCode, code);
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
      const code = exactBytes(chipCode.name, input, chipCode.length);
      requireConsent(options, `${FUSE_EFFECTS[fuse]} ${ifWrongModel}`);
      const bit = map.fuses.bits[fuse];
      return runner.run(options, async (op) => {
        const readsBlown = async (): Promise<boolean> =>
          !((await readByte(op, chip.area, bit >> 3)) & (1 << (bit & 7)));
        await unlock(op, chipCode, code);
        if (op.options.force !== true && (await readsBlown())) return 'already-blown';
        await op.change(command(0x05, 0, [bit >> 8, bit & 0xff, 0x01, map.fuses.resetPin]));
        return (await readsBlown()) ? 'blown' : 'unconfirmed';
      });
    },
  };
}
