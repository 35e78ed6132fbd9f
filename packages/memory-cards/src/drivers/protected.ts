import { toBytes } from '@acr3901/codec';
import { Acr3901Error, type CallOptions } from '@acr3901/types';
import { type Block, byRegion, pieces, plainArea, readByte, readSpan } from '../area.js';
import { checkRange, invalid, wrongModel } from '../arguments.js';
import { type BaseCard, baseCard, type HeaderCalls, headerCalls } from '../card.js';
import type { Chip } from '../chip.js';
import {
  type ChipCode,
  type CodeCalls,
  codeCalls,
  type ErrorCounter,
  errorCounter,
  presentForCounter,
  rejected,
} from '../codes.js';
import { requireConsent } from '../consent.js';
import type { ChipMap, Span } from '../map.js';
import { describeRegion, hex, holds } from '../map.js';
import { chipMap } from '../models.js';
import { command, type Operation } from '../operation.js';
import type { BytesOrHex, ConsentOptions } from '../options.js';
import type { Runner } from '../runner.js';
import { looksHidden, takesWrites } from './protected-checks.js';

/** SLE4418, SLE5518, SLE4432 and SLE5532: protection bits, and no code. */
export interface ProtectedCard extends BaseCard, HeaderCalls {
  /** The addresses in the range that can never be written again. */
  readProtection(address: number, length: number, options?: CallOptions): Promise<number[]>;
  /**
   * Makes bytes read-only for good, but never a counter or code. `contents` is what they hold now.
   * Only the first `map.protectable` bytes can be protected. Needs consent.
   */
  protect(address: number, contents: BytesOrHex, options?: ConsentOptions): Promise<void>;
}

/**
 * SLE4428, SLE5528, SLE4442 and SLE5542: nothing can be changed before the code.
 * An unlocked SLE4428 shows its code to `read`.
 */
export interface CodeCard extends ProtectedCard, CodeCalls {}

export const protectionCommand = ({ address, length }: Span): Uint8Array =>
  command(0xb2, address, Math.ceil(length / 8));

async function protectedIn(op: Operation, map: ChipMap, span: Span): Promise<number[]> {
  const end = Math.min(span.address + span.length, map.protectable ?? 0);
  if (span.address >= end) return [];
  // A chip with 32 bits gives them all at once. On the others an unaligned start is not known to work.
  const start = span.address & ~7;
  const asked =
    map.protectable === 32 ? { address: 0, length: 32 } : { address: start, length: end - start };
  const found: number[] = [];
  for (const piece of pieces(asked, 256)) {
    const bits = await op.fetch(protectionCommand(piece), Math.ceil(piece.length / 8));
    for (let i = 0; i < piece.length; i++) {
      if (!((bits[i >> 3] >> (i & 7)) & 1)) found.push(piece.address + i);
    }
  }
  return found.filter((address) => address >= span.address && address < end);
}

async function protect(
  op: Operation,
  { map, area }: Chip,
  { address, data }: Block,
): Promise<void> {
  const span = { address, length: data.length };
  // The chip would lock the bytes that match and skip the others without a word.
  const held = await readSpan(op, area, span);
  const wrong = data.findIndex((byte, i) => byte !== held[i]);
  if (wrong >= 0) {
    throw new Acr3901Error(
      'VERIFY_FAILED',
      `Nothing was protected: the byte at ${hex(address + wrong)} does not hold the value given.`,
      { address: address + wrong, written: 0 },
    );
  }
  op.position = { address, written: 0 };
  for (const piece of pieces(span, 32)) {
    let done = await protectedIn(op, map, piece);
    const offset = piece.address - address;
    if (done.length < piece.length) {
      await op.change(command(0xd1, piece.address, data.subarray(offset, offset + piece.length)));
      done = await protectedIn(op, map, piece);
      op.outcomeUnknown = false;
    }
    let next = piece.address;
    while (done.includes(next)) next++;
    op.position = { address: next, written: next - address };
    if (done.length < piece.length) {
      throw new Acr3901Error('VERIFY_FAILED', `The byte at ${hex(next)} is still writable.`, {
        remedy: map.codeLength ? 'Present the code first.' : "Check the card's model.",
      });
    }
    op.report({ phase: 'write', done: next - address, total: data.length });
  }
}

/** Whether the chip takes a write with no code. Undefined if the bytes to try it on are protected. */
async function isOpen(op: Operation, map: ChipMap, counter: Span): Promise<boolean | undefined> {
  const span = { address: counter.address - 24, length: 24 };
  const frozen = await protectedIn(op, map, span);
  let { address } = span;
  while (frozen.includes(address)) address++;
  return holds(span, address) ? takesWrites(op, address) : undefined;
}

/** A locked chip lets anyone clear the bits of its counter, which would block it for good. */
async function checkNoCounter(
  op: Operation,
  map: ChipMap,
  { address, data }: Block,
): Promise<void> {
  for (const { model, code } of (map.lookalikes ?? []).map(chipMap)) {
    if (!code || !holds({ address, length: data.length }, code.counter.address)) continue;
    if ((await looksHidden(op, code.cells)) && (await isOpen(op, map, code.counter)) === false) {
      throw wrongModel(map.model, `it ignores writes, as a locked ${model} does`);
    }
  }
}

function codeOf({ map, area }: Chip, length: number, trusted: boolean): ChipCode {
  const { cells, counter } = map.code ?? {};
  // A security memory of its own has a counter of three bits.
  const full = cells ? 0xff : 0x07;
  // The bytes after the counter are the code itself, once the card is unlocked.
  const readSecurity = (op: Operation): Promise<Uint8Array> =>
    op.fetch(command(0xb1, 0, 1 + length), 1 + length);
  const counterOf = (raw: number): ErrorCounter => {
    if (raw <= full) return errorCounter(raw);
    throw new Acr3901Error(
      'PROTOCOL',
      `The error counter reads ${hex(raw)}, which no ${map.model} gives. Check the card's model.`,
    );
  };
  return {
    name: 'code',
    length,
    address: cells?.address,
    readCounter: async (op) => counterOf((await readSecurity(op))[0]),
    async present(op, code) {
      // A chip without a code may hold zeros there by chance. It would have this byte set to FF.
      const atRisk = !trusted && counter && (await readByte(op, area, counter.address)) !== full;
      if (atRisk && (await isOpen(op, map, counter))) {
        throw wrongModel(map.model, 'it takes writes without a code, as an SLE4418 does');
      }
      const raw = await presentForCounter(op, command(0x20, 0, code));
      if (raw !== full) throw rejected('code', counterOf(raw));
    },
    async replace(op, code) {
      // With one of its two bytes protected, the card would end up with half of each code.
      const [frozen] = cells ? await protectedIn(op, map, cells) : [];
      if (frozen !== undefined) {
        throw invalid('The code is protected and can never be changed.', { address: frozen });
      }
      op.warning = 'The card may now have the old code or the new one.';
      await op.change(cells ? area.write(cells.address, code) : command(0xd2, 1, code));
    },
    readBack: async (op) =>
      cells ? readSpan(op, area, cells) : (await readSecurity(op)).subarray(1),
  };
}

export function protectedCard(
  runner: Runner,
  map: ChipMap,
  trusted: boolean,
): ProtectedCard | CodeCard {
  const dropped = map.codeLength
    ? 'The chip ignores a write before the code is presented, and to a protected byte.'
    : 'The byte may be protected, or the chip may be a model that needs a code.';
  const chip: Chip = {
    runner,
    map,
    area: { ...plainArea(dropped), trailer: map.readTrailer },
    protectedAddresses: (op) => protectedIn(op, map, { address: 32, length: map.size - 32 }),
    beforeWrite: trusted ? undefined : (op, block) => checkNoCounter(op, map, block),
  };
  const card: ProtectedCard = {
    ...baseCard(chip),
    ...headerCalls(chip),
    async readProtection(address, length, options) {
      checkRange(address, length, map.size);
      return runner.run(options, (op) => protectedIn(op, map, { address, length }));
    },
    async protect(address, contents, options) {
      const block = { address, data: toBytes(contents) };
      checkRange(address, block.data.length, map.size);
      if (address + block.data.length > (map.protectable ?? 0)) {
        throw invalid(
          `Only the first ${map.protectable} bytes of an ${map.model} can be protected.`,
        );
      }
      for (const { region } of byRegion(map.regions, block)) {
        if (region.kind === 'counter' || region.kind === 'code') {
          throw invalid(`Protecting the ${describeRegion(region)} could lock you out of the card.`);
        }
      }
      requireConsent(options, 'A protected byte can never be written again.');
      return runner.run(options, (op) => protect(op, chip, block));
    },
  };
  return map.codeLength
    ? { ...card, ...codeCalls(runner, codeOf(chip, map.codeLength, trusted)) }
    : card;
}
