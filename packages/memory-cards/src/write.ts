import { toBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { type Block, byRegion, readSpan, writeBlock } from './area.js';
import { checkRange, invalid } from './arguments.js';
import { areaUnder, type Chip, type Rules, setsBits } from './chip.js';
import { type Advice, requireConsent, wrongCall } from './consent.js';
import type { ChipMap, Region, RegionKind } from './map.js';
import { describeRegion, hex } from './map.js';
import type { Operation } from './operation.js';
import type { BytesOrHex } from './options.js';

/** Names the call that is in charge of a region. */
export function adviceFor({ family, applicationZones = [] }: ChipMap, region: Region): Advice {
  const { kind } = region;
  const advice = (call: string, remedy: string): Advice => ({ reason: `use-${call}`, remedy });
  if (kind === 'data') return advice('write', 'Use write().');
  if (kind === 'header') return advice('write-header', 'Use writeHeader().');
  if (kind === 'fuse') return advice('blow-fuse', 'Use blowFuse().');
  if (kind === 'reserved') return { reason: 'reserved', remedy: 'No call changes it.' };
  if (family === 'prepaid') return advice('write-byte', 'Use writeByte().');
  if (applicationZones.some(({ key, counter }) => region === key || region === counter)) {
    if (family === 'sle4404') return advice('erase-zone', 'Only eraseApplicationArea() uses it.');
    return kind === 'code'
      ? advice('set-erase-key', 'Use setEraseKey().')
      : advice('erase-zone', 'The chip counts it down during eraseZone().');
  }
  if (kind === 'code') return advice('change-code', 'Use changeCode().');
  return advice('present-code', 'presentCode() refills it when the code is right.');
}

/** Checks, without the card, that the bytes lie on the chip and in cells of one kind. */
export function blockOf(chip: Chip, kind: RegionKind, address: number, input: BytesOrHex): Block {
  const block = { address, data: toBytes(input) };
  checkRange(address, block.data.length, chip.map.size);
  const stray = byRegion(chip.map.regions, block).find(({ region }) => region.kind !== kind);
  if (stray) throw wrongCall(stray.region, stray.address, adviceFor(chip.map, stray.region));
  return block;
}

export function checkOneWay({ address, data }: Block, before: Uint8Array): void {
  const stuck = data.findIndex((byte, i) => setsBits(before[i], byte));
  if (stuck < 0) return;
  throw invalid(
    `The byte at ${hex(address + stuck)} needs a bit to go from 0 to 1, which no write to this ` +
      'part of the chip can do. Nothing was written.',
    { address: address + stuck, written: 0, reason: 'needs-erase' },
  );
}

/** Refuses to change a closed region, where what is read back could pass for the new bytes. */
export async function checkReadable(
  op: Operation,
  chip: Chip,
  { isUnreadable }: Rules,
  { region, address }: { region: Region; address: number },
): Promise<void> {
  if (!isUnreadable?.(await readSpan(op, chip.area, region))) return;
  throw new Acr3901Error(
    'VERIFY_FAILED',
    `Nothing was written to ${describeRegion(region)}: it may be closed to reading, so a change ` +
      'could not be checked.',
    { address, written: 0, ...chip.unlockAdvice },
  );
}

/** Returns the addresses whose change cannot be undone. */
async function checkPart(
  op: Operation,
  chip: Chip,
  rules: Rules,
  { region, address, data }: Block & { region: Region },
): Promise<number[]> {
  await checkReadable(op, chip, rules, { region, address });
  if (!rules.oneWay && !rules.consequence) return [];
  const before = await readSpan(op, chip.area, { address, length: data.length });
  if (rules.oneWay) checkOneWay({ address, data }, before);
  return [...data].flatMap((byte, i) => {
    const consequence = byte !== before[i] && rules.consequence?.(address + i, before[i], byte);
    if (consequence) requireConsent(op.options, consequence);
    return consequence ? address + i : [];
  });
}

/** A byte that locks its neighbours must follow them, or they would be dropped. */
function locksLast({ address, data }: Block, locks: number[]): Block[] {
  const cut = (from: number, to: number): Block => ({
    address: from,
    data: data.subarray(from - address, to - address),
  });
  const starts = [address, ...locks.map((at) => at + 1)];
  const between = starts.map((from, i) => cut(from, locks[i] ?? address + data.length));
  return [...between, ...locks.map((at) => cut(at, at + 1))];
}

/** Checks the whole block against the card's rules before it writes any of it. */
export async function writeChecked(op: Operation, chip: Chip, block: Block): Promise<void> {
  op.position = { address: block.address, written: 0 };
  if (block.data.length > 0) await chip.beforeWrite?.(op, block);
  if (!chip.rules) return writeBlock(op, chip.area, block);
  const parts: [Block, Rules][] = [];
  for (const part of byRegion(chip.map.regions, block)) {
    const rules = await chip.rules(op, part.region);
    const locks = (await checkPart(op, chip, rules, part)).filter((at) => rules.isLock?.(at));
    for (const piece of locksLast(part, locks)) parts.push([piece, rules]);
  }
  for (const [part, rules] of parts) {
    await writeBlock(op, areaUnder(chip, rules), part, block.data.length);
  }
}
