// What the SLE4404 and the AT88SC10x share: writes clear bits, and only an erase sets them again.
import { Acr3901Error } from '@acr3901/types';
import { plainArea, readByte, readSpan, verify } from '../area.js';
import { type Chip, isBlank, type Rules } from '../chip.js';
import {
  type ChipCode,
  checkAttempt,
  countOnes,
  errorCounter,
  locked,
  rejected,
} from '../codes.js';
import { type ApplicationZone, type ChipMap, holds, type MapWith, type Region } from '../map.js';
import { command, type Operation, unexpectedStatus } from '../operation.js';
import type { Runner } from '../runner.js';

/** A zone that is blank already is left alone, which saves one of its erases. */
export type EraseResult = 'erased' | 'already-blank';

export type ErasableMap = MapWith<'code' | 'applicationZones'>;

export const isApplicationZone = ({ applicationZones = [] }: ChipMap, region: Region): boolean =>
  applicationZones.some(({ cells }) => cells === region);

/** The warning for a cell that has another job on a model which the chip cannot be told from. */
export function lookalikeWarning(
  map: ChipMap,
  lookalikes: ChipMap[],
  address: number,
): string | undefined {
  const startsZone = ({ applicationZones = [] }: ChipMap): boolean =>
    applicationZones.some(({ cells }) => cells.address === address);
  for (const other of lookalikes) {
    const region = other.regions.find((each) => holds(each, address));
    const isAccessByte = startsZone(other) && !startsZone(map);
    if (!region || (region.kind === 'data' && !isAccessByte)) continue;
    return (
      `If this ${map.model} is really an ${other.model}, which cannot be checked, this changes ` +
      `${isAccessByte ? 'the access bits of ' : ''}its ${region.name}.`
    );
  }
  return undefined;
}

function applicationRules(op: Operation, zone: Region): Rules {
  return {
    oneWay: true,
    consequence: (address, before, after) =>
      address === zone.address && before & ~after & 0b11
        ? `Bits 0 and 1 of the first byte of ${zone.name} allow writing and reading. ` +
          'Once cleared, they stay so until the whole zone is erased.'
        : undefined,
    isLock: (address) => address === zone.address,
    // A hidden zone looks like a blank one. Its first byte may still show, with the read bit clear.
    isUnreadable: op.granted.has('code')
      ? undefined
      : (bytes) => isBlank(bytes.subarray(1)) && (bytes[0] === 0xff || !(bytes[0] & 0b10)),
  };
}

export function erasableChip(runner: Runner, map: ChipMap, lookalikes: ChipMap[] = []): Chip {
  return {
    runner,
    map,
    area: plainArea('The chip ignores this before the code is presented, and in a closed zone.'),
    async rules(op, region) {
      const rules = isApplicationZone(map, region)
        ? applicationRules(op, region)
        : { oneWay: true };
      if (lookalikes.length === 0) return rules;
      const consequence: Rules['consequence'] = (address, before, after) =>
        [rules.consequence?.(address, before, after), lookalikeWarning(map, lookalikes, address)]
          .filter(Boolean)
          .join(' ');
      return { ...rules, consequence };
    },
    unlockAdvice: {
      reason: 'needs-code',
      remedy: 'Present the code: until then, a hidden zone reads like a blank one.',
    },
  };
}

/** Sets the 16-bit word that holds `address` to FF FF. */
export async function eraseWord(op: Operation, { area }: Chip, address: number): Promise<void> {
  await op.change(command(0xd2, address, 0));
  await verify(op, area, { address: address & ~1, data: Uint8Array.of(0xff, 0xff) });
}

/** `counterBits` is the length of the counter that the reader clears a bit of. */
async function sendSecret(
  op: Operation,
  counterBits: number,
  { name, address }: Region,
  secret: Uint8Array,
): Promise<void> {
  const apdu = command(0x20, (counterBits << 8) | address, secret);
  const { sw } = await op.send(apdu, true);
  if (sw === 0x9000) return;
  if (sw !== 0x6300) throw unexpectedStatus(apdu, sw);
  op.outcomeUnknown = false;
  throw locked(name);
}

export function erasableCode(
  chip: Chip,
  { cells, counter, counterBits }: ErasableMap['code'],
): ChipCode {
  const { name } = cells;
  // The chip is dead after four failures, however many bits the reader would go on clearing.
  const readCounter: ChipCode['readCounter'] = async (op) =>
    errorCounter(await readByte(op, chip.area, counter.address), 0x0f);
  return {
    ...cells,
    erasesFirst: true,
    readCounter,
    async present(op, code) {
      await sendSecret(op, counterBits, cells, code);
      const after = await readCounter(op);
      op.outcomeUnknown = false;
      if (after.raw !== 0xff) throw rejected(name, after);
    },
    async replace(op, code) {
      op.warning = `The ${name} may now be the old one, the new one or, between the two, all ones.`;
      await eraseWord(op, chip, cells.address);
      await op.change(chip.area.write(cells.address, code));
    },
    readBack: (op) => readSpan(op, chip.area, cells),
  };
}

/** Erases a zone with its key. The code must have been presented in the same transaction. */
export async function eraseWithKey(
  op: Operation,
  { area }: Chip,
  { cells: zone, key: keyCells, counter }: ApplicationZone,
  key: Uint8Array,
): Promise<EraseResult> {
  const erasesLeft = async (
    cells: Region,
  ): Promise<{ attemptsLeft: number; lastAttempt: boolean }> => {
    const attemptsLeft = countOnes(await readSpan(op, area, cells));
    return { attemptsLeft, lastAttempt: attemptsLeft === 1 };
  };
  if (isBlank(await readSpan(op, area, zone))) return 'already-blank';
  if (counter) checkAttempt(op, keyCells.name, await erasesLeft(counter));
  await sendSecret(op, counter ? counter.length * 8 : 0, keyCells, key);
  const erased = isBlank(await readSpan(op, area, zone));
  op.outcomeUnknown = false;
  if (erased) return 'erased';
  if (counter) throw rejected(keyCells.name, await erasesLeft(counter));
  throw new Acr3901Error(
    'WRONG_CODE',
    `The card did not erase ${zone.name}: the key is wrong, or the zone counts its erases.`,
  );
}
