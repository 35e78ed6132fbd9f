import { Acr3901Error } from '@acr3901/types';
import { byRegion, readSpan, readWithProgress } from './area.js';
import { type Chip, isUniform } from './chip.js';
import { describeRegion, type Region, type Span } from './map.js';
import type { Operation } from './operation.js';

/** A closed zone gives no error, only bytes that are all alike. `ifForced` says what force would do. */
export function refuseUnreadable(
  op: Operation,
  chip: Chip,
  regions: Region[],
  ifForced: string,
): void {
  if (regions.length === 0 || op.options.force === true) return;
  throw new Acr3901Error(
    'CONSENT_REQUIRED',
    `The card may be hiding ${regions.map(describeRegion).join(', ')}. ${ifForced}`,
    {
      address: regions[0].address,
      reason: chip.unlockAdvice?.reason,
      option: 'force',
      remedy: `${chip.unlockAdvice?.remedy} Or pass \`force: true\`.`,
    },
  );
}

/** Reads a span, and refuses if part of it may lie in a closed zone. */
export async function readChecked(op: Operation, chip: Chip, span: Span): Promise<Uint8Array> {
  await chip.beforeRead?.(op, span);
  const data = await readWithProgress(op, chip.area, span);
  const block = { address: span.address, data };
  await chip.afterRead?.(op, block);
  if (!chip.rules || op.options.force === true) return data;
  const unreadable: Region[] = [];
  for (const { region, data: part } of byRegion(chip.map.regions, block)) {
    // Some closed zones still show their first byte.
    if (region.kind !== 'data' || !isUniform(part.subarray(1))) continue;
    const { isUnreadable } = await chip.rules(op, region);
    if (
      isUnreadable?.(part.length === region.length ? part : await readSpan(op, chip.area, region))
    ) {
      unreadable.push(region);
    }
  }
  refuseUnreadable(op, chip, unreadable, 'What it shows there need not be what it holds.');
  return data;
}
