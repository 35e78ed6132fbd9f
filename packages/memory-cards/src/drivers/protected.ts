import { toBytes } from '@acr3901/codec';
import { Acr3901Error, type CallOptions } from '@acr3901/types';
import { type Block, byRegion, pieces, plainArea, readSpan } from '../area.js';
import { type BaseCard, baseCard, type HeaderCalls, headerCalls } from '../card.js';
import type { Chip } from '../chip.js';
import {
  type CodeCalls,
  codeCalls,
  type ErrorCounter,
  errorCounter,
  type Lock,
  presentForCounter,
  rejected,
} from '../codes.js';
import type { MemoryMap, Span } from '../map.js';
import { command, type Operation } from '../operation.js';
import type { BytesOrHex, ConsentOptions } from '../options.js';
import { checkRange, describeRegion, hex, invalid, needConsent } from '../refusals.js';
import type { Session } from '../session.js';

/** SLE4418, SLE5518, SLE4432 and SLE5532: protection bits, and no code. */
export interface ProtectedCard extends BaseCard, HeaderCalls {
  /** The addresses in the range that can never be written again. */
  readProtection(address: number, length: number, options?: CallOptions): Promise<number[]>;
  /** Makes bytes read-only for good. `contents` is what they hold now. Needs consent. */
  protect(address: number, contents: BytesOrHex, options?: ConsentOptions): Promise<void>;
}

/** SLE4428, SLE5528, SLE4442 and SLE5542: nothing can be changed before the code. */
export interface CodeCard extends ProtectedCard, CodeCalls {}

const SLE4428_CODE = { address: 0x3fe, length: 2 };

export const protectionCommand = ({ address, length }: Span): Uint8Array =>
  command(0xb2, address, Math.ceil(length / 8));

async function protectedIn(op: Operation, map: MemoryMap, span: Span): Promise<number[]> {
  const end = Math.min(span.address + span.length, map.protectable ?? 0);
  if (span.address >= end) return [];
  // Type 06 gives all its 32 bits at once. On type 05 an unaligned start is not known to work.
  const start = map.type === 6 ? 0 : span.address & ~7;
  const found: number[] = [];
  for (const piece of pieces({ address: start, length: map.type === 6 ? 32 : end - start }, 256)) {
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
      op.unsettled = false;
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

function lockOf({ map, area }: Chip, length: number): Lock {
  const inMainMemory = map.type === 5;
  const full = inMainMemory ? 0xff : 0x07;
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
    address: inMainMemory ? SLE4428_CODE.address : undefined,
    readCounter: async (op) => counterOf((await readSecurity(op))[0]),
    async present(op, code) {
      const raw = await presentForCounter(op, command(0x20, 0, code));
      if (raw !== full) throw rejected('code', counterOf(raw));
    },
    async replace(op, code) {
      // With one of its two bytes protected, the card would end up with half of each code.
      const [frozen] = inMainMemory ? await protectedIn(op, map, SLE4428_CODE) : [];
      if (frozen !== undefined) {
        throw invalid('The code is protected and can never be changed.', { address: frozen });
      }
      op.warning = 'The card may now have the old code or the new one.';
      await op.change(
        inMainMemory ? area.write(SLE4428_CODE.address, code) : command(0xd2, 1, code),
      );
    },
    readBack: async (op) =>
      inMainMemory ? readSpan(op, area, SLE4428_CODE) : (await readSecurity(op)).subarray(1),
  };
}

export function protectedCard(session: Session, map: MemoryMap): ProtectedCard | CodeCard {
  const dropped = map.codeLength
    ? 'The chip ignores a write before the code is presented, and to a protected byte.'
    : 'The byte may be protected, or the chip may be a model that needs a code.';
  const chip: Chip = {
    session,
    map,
    area: { ...plainArea(dropped), trailer: map.type === 6 ? 4 : 0 },
    protectedAddresses: (op) => protectedIn(op, map, { address: 32, length: map.size - 32 }),
  };
  const card: ProtectedCard = {
    ...baseCard(chip),
    ...headerCalls(chip),
    async readProtection(address, length, options) {
      checkRange(address, length, map.size);
      return session.run(options, (op) => protectedIn(op, map, { address, length }));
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
      needConsent(options, 'A protected byte can never be written again.');
      return session.run(options, (op) => protect(op, chip, block));
    },
  };
  return map.codeLength ? { ...card, ...codeCalls(session, lockOf(chip, map.codeLength)) } : card;
}
