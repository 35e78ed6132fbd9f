import { readSpan, writeBlock } from './area.js';
import { invalid } from './arguments.js';
import { foreignHeader } from './atr.js';
import { areaUnder, type Chip, type Rules, setsBits } from './chip.js';
import { requireConsent } from './consent.js';
import { hex, holds, type Region } from './map.js';
import type { Operation } from './operation.js';
import { refuseUnreadable } from './read.js';
import { checkReadable } from './write.js';

/** A whole card, as it was read. */
export interface Dump {
  /** The whole card, `size` bytes. */
  data: Uint8Array;
  /** Cells that hold codes. `data` has what a locked card shows there. */
  blanked: Region[];
  /** Zones that may be closed, so that `data` is not what they hold. Empty unless forced. */
  unreadable: Region[];
}

/** A run of bytes in which the image differs from the card. */
export interface Change {
  address: number;
  before: Uint8Array;
  after: Uint8Array;
}

/** What a restore would do, or did. */
export interface RestorePlan {
  /** What a restore writes, in that order. */
  changes: Change[];
  /** Differences that no write can remove. */
  blocked: (Change & { reason: 'protected' | 'needs-erase' })[];
  /** Header, counter, code and fuse cells, which a restore leaves alone. */
  skipped: Region[];
  /** Zones that could not be compared. A forced restore leaves them alone. */
  unreadable: Region[];
  /** What could not be undone. If there is any, the restore needs consent. */
  warnings: string[];
}

interface Snapshot {
  data: Uint8Array;
  rules: Map<Region, Rules>;
  unreadable: Region[];
}

const cellsOf = (data: Uint8Array, { address, length }: Region): Uint8Array =>
  data.subarray(address, address + length);

/** So that no caller can edit the map that guards the card. */
const copies = (regions: Region[]): Region[] => regions.map((region) => ({ ...region }));

async function takeSnapshot(op: Operation, chip: Chip): Promise<Snapshot> {
  const { size, regions } = chip.map;
  const report = (done: number): void => op.report({ phase: 'read', done, total: size });
  // One password is active at a time, so such a card is read zone by zone.
  const data = chip.presentPasswordFor
    ? new Uint8Array(size)
    : await readSpan(op, chip.area, { address: 0, length: size }, report);
  const snapshot: Snapshot = { data, rules: new Map(), unreadable: [] };
  for (const region of regions.filter(({ kind }) => kind === 'data')) {
    if (chip.presentPasswordFor) {
      await chip.presentPasswordFor(op, region, 'read');
      data.set(await readSpan(op, chip.area, region, report), region.address);
    }
    const rules = (await chip.rules?.(op, region)) ?? {};
    if (rules.isUnreadable?.(cellsOf(data, region))) snapshot.unreadable.push(region);
    else snapshot.rules.set(region, rules);
  }
  return snapshot;
}

export async function dump(op: Operation, chip: Chip): Promise<Dump> {
  const { data, rules, unreadable } = await takeSnapshot(op, chip);
  for (const [region, { mayBeUnreadable }] of rules) {
    if (mayBeUnreadable?.(cellsOf(data, region))) unreadable.push(region);
  }
  refuseUnreadable(op, chip, unreadable, 'A restore would take what it shows there for data.');
  await chip.afterDump?.(op, data);
  const blanked = chip.map.regions.filter(({ kind }) => kind === 'code');
  for (const region of blanked) cellsOf(data, region).fill(chip.map.hiddenCodeByte ?? 0xff);
  return { data, blanked: copies(blanked), unreadable: copies(unreadable) };
}

type Action = 'same' | 'write' | 'write-last' | 'protected' | 'needs-erase';

function* runs(
  region: Region,
  actionAt: (address: number) => Action,
): Generator<[Action, number, number]> {
  const limit = region.address + region.length;
  for (let start = region.address, end = start; start < limit; start = end) {
    const action = actionAt(start);
    while (end < limit && actionAt(end) === action) end++;
    yield [action, start, end];
  }
}

async function compare(
  op: Operation,
  chip: Chip,
  image: Uint8Array,
  { data, rules, unreadable }: Snapshot,
): Promise<RestorePlan> {
  const foreign = op.options.force !== true && foreignHeader(image, data, chip.map);
  if (foreign) {
    throw invalid(`The image is not a dump of this ${chip.map.model}: ${foreign}`, {
      reason: 'wrong-header',
      option: 'force',
      remedy: 'To restore it all the same, pass `force: true`.',
    });
  }
  const locked = new Set(await chip.protectedAddresses?.(op));
  const changes: Change[] = [];
  const blocked: RestorePlan['blocked'] = [];
  const warnings = new Set<string>();
  for (const [region, { oneWay, consequence, isLock, isProtected }] of rules) {
    const actionAt = (at: number): Action => {
      if (data[at] === image[at]) return 'same';
      if (locked.has(at) || isProtected?.(at, data)) return 'protected';
      if (oneWay && setsBits(data[at], image[at])) return 'needs-erase';
      const warning = consequence?.(at, data[at], image[at]);
      if (warning) warnings.add(warning);
      return warning && isLock?.(at) ? 'write-last' : 'write';
    };
    // A byte that locks its neighbours must follow them.
    const last: Change[] = [];
    for (const [action, address, end] of runs(region, actionAt)) {
      if (action === 'same') continue;
      const change = {
        address,
        before: data.slice(address, end),
        after: image.slice(address, end),
      };
      if (action === 'write') changes.push(change);
      else if (action === 'write-last') last.push(change);
      else blocked.push({ ...change, reason: action });
    }
    changes.push(...last);
  }
  const skipped = chip.map.regions.filter(({ kind }) => kind !== 'data');
  return {
    changes,
    blocked,
    skipped: copies(skipped),
    unreadable: copies(unreadable),
    warnings: [...warnings],
  };
}

export async function planRestore(
  op: Operation,
  chip: Chip,
  image: Uint8Array,
): Promise<RestorePlan> {
  return compare(op, chip, image, await takeSnapshot(op, chip));
}

/** Plans afresh in the same transaction, so that nothing is written on the strength of an old reading. */
export async function restore(op: Operation, chip: Chip, image: Uint8Array): Promise<RestorePlan> {
  op.warning = 'Nothing was written.';
  const snapshot = await takeSnapshot(op, chip);
  const plan = await compare(op, chip, image, snapshot);
  op.warning = undefined;
  refuseUnreadable(op, chip, plan.unreadable, 'Only the rest can be restored.');
  if (plan.blocked.length > 0 && op.options.force !== true) {
    const [{ address, reason }] = plan.blocked;
    throw invalid(
      `Nothing was written: the image differs at ${hex(address)}, where the card ` +
        `${reason === 'protected' ? 'is protected' : 'needs an erase first'}. Only the rest can be restored.`,
      { address, written: 0, reason, option: 'force', remedy: 'To do that, pass `force: true`.' },
    );
  }
  if (plan.warnings.length > 0) requireConsent(op.options, plan.warnings.join(' '));

  op.position = plan.changes[0] && { address: plan.changes[0].address, written: 0 };
  for (const { address, after } of plan.changes)
    await chip.beforeWrite?.(op, { address, data: after });
  const total = plan.changes.reduce((sum, { after }) => sum + after.length, 0);
  for (const [region, rules] of snapshot.rules) {
    const changes = plan.changes.filter(({ address }) => holds(region, address));
    if (changes.length > 0 && chip.presentPasswordFor) {
      const [{ address }] = changes;
      op.position = { address, written: op.position?.written ?? 0 };
      await chip.presentPasswordFor(op, region, 'write');
      // The password of a later zone may have displaced the one under which this zone was read.
      await checkReadable(op, chip, (await chip.rules?.(op, region)) ?? {}, { region, address });
    }
    for (const { address, after } of changes) {
      await writeBlock(op, areaUnder(chip, rules), { address, data: after }, total);
    }
  }
  return plan;
}
