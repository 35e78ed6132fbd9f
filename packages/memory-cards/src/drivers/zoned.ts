import { checkInteger, equalBytes, toBytes } from '@acr3901/codec';
import { Acr3901Error, type CallOptions } from '@acr3901/types';
import { type Block, byRegion, readSpan, readWithProgress, writeBlock } from '../area.js';
import { checkObject, checkRange, exactBytes, invalid } from '../arguments.js';
import { type BaseCard, baseCard } from '../card.js';
import { isUniform } from '../chip.js';
import type { ErrorCounter } from '../codes.js';
import { type Advice, requireConsent, wrongCall } from '../consent.js';
import type { MapWith, Region } from '../map.js';
import { hex } from '../map.js';
import { command, type Operation } from '../operation.js';
import type {
  BytesOrHex,
  CodeOptions,
  ConsentOptions,
  Password,
  PasswordName,
  ProgressOptions,
} from '../options.js';
import type { Runner } from '../runner.js';
import { type AuthenticationCalls, authenticationCalls } from './zoned-authentication.js';
import { type CheckedPassword, titleOf, type ZoneAccess, ZonedChip } from './zoned-chip.js';

/** A raw write to the fuses. */
export interface FuseWrite {
  /** The fuse byte as it must read now. Each write may blow the next fuse, so a repeat is refused. */
  expected: number;
  /** Sent as it is: no source says what the reader wants here. */
  payload: BytesOrHex;
  /** P2, on the AT88SC153 only. Default 0. */
  address?: number;
}

/** AT88SC153 and AT88SC1608. `read` and `write` cover the user zones, end to end. */
export interface ZonedCard extends BaseCard, AuthenticationCalls {
  /** What the access register of a user zone, counted from 0, demands and allows. */
  readZoneAccess(zone: number, options?: CallOptions): Promise<ZoneAccess>;
  /** Passwords and the secret seed read in clear if the active password may change them. */
  readConfiguration(
    address: number,
    length: number,
    options?: ProgressOptions,
  ): Promise<Uint8Array>;
  /** Needs consent outside the test zone, and leaves counters, passwords and the seed alone. */
  writeConfiguration(address: number, data: BytesOrHex, options?: ConsentOptions): Promise<void>;
  /** Costs no attempt. */
  readErrorCounter(password: PasswordName, options?: CallOptions): Promise<ErrorCounter>;
  /**
   * Sends a password once. It replaces the one that was active. On the AT88SC153, any attempt
   * after a failure needs `lastAttempt`.
   */
  presentPassword(password: Password, options?: CodeOptions): Promise<void>;
  /** Presents `authority`, the set's write password or the secure code, then writes. Needs consent. */
  changePassword(
    authority: Password,
    newPassword: Password,
    options?: CodeOptions & ConsentOptions,
  ): Promise<void>;
  /** Presents the secure code, then writes the 8 bytes of Gc. Needs consent. */
  setSecretSeed(
    secureCode: BytesOrHex,
    seed: BytesOrHex,
    options?: CodeOptions & ConsentOptions,
  ): Promise<void>;
  /** Bits 0 to 2 are FAB, CMA and PER; 0 means blown. */
  readFuses(options?: CallOptions): Promise<number>;
  /** A raw fuse write, after the secure code. Gives the fuse byte as it then reads. Needs consent. */
  writeFuses(request: FuseWrite, options?: ConsentOptions): Promise<number>;
}

function adviceFor({ facts }: ZonedChip, { kind, address }: Region): Advice {
  if (address === facts.seed) return { reason: 'use-set-seed', remedy: 'Use setSecretSeed().' };
  if (kind === 'code') return { reason: 'use-change-code', remedy: 'Use changePassword().' };
  return {
    reason: 'use-present-code',
    remedy: 'presentPassword() and authenticate() refill their own counters.',
  };
}

async function writeSecret(
  op: Operation,
  chip: ZonedChip,
  authority: CheckedPassword,
  block: Block,
): Promise<void> {
  await chip.present(op, authority);
  // Our map of these cells is unconfirmed, and a counter lies beside each. So the card must first
  // show the password it has just accepted in the place where the map has it.
  const own = { address: chip.counterAddress(authority) + 1, length: 3 };
  if (!equalBytes(await readSpan(op, chip.configuration, own), authority.value)) {
    throw new Acr3901Error(
      'UNSUPPORTED',
      `Nothing was written: the card does not show ${titleOf(authority)} where it is expected.`,
    );
  }
  const before = await readSpan(op, chip.configuration, { ...block, length: block.data.length });
  if (block.address !== own.address && isUniform(before) && equalBytes(before, block.data)) {
    throw new Acr3901Error(
      'VERIFY_FAILED',
      'Nothing was written: the cells already read as the new value, as hidden cells may.',
      { address: block.address, written: 0 },
    );
  }
  await writeBlock(op, chip.configuration, block);
}

function fuseCalls(chip: ZonedChip): Pick<ZonedCard, 'readFuses' | 'writeFuses'> {
  const { ins: zone, address: place, lastAddress } = chip.facts.fuses;
  const read = async (op: Operation): Promise<number> =>
    (await op.fetch(command(0xb0 + zone, place, 1), 1))[0];
  return {
    readFuses: (options) => chip.runner.run(options, read),
    async writeFuses(request, options) {
      const { expected, address = place } = checkObject('request', request);
      const payload = toBytes(request.payload);
      checkInteger('The expected fuse byte', expected, 0, 0xff);
      checkInteger('The length of the payload', payload.length, 1, 8);
      checkInteger('The fuse address', address, place, lastAddress);
      requireConsent(
        options,
        'A fuse freezes part of the configuration for good, and this command is unconfirmed.',
      );
      return chip.runner.run(options, async (op) => {
        const before = await read(op);
        if (before !== expected) {
          throw invalid(`Nothing was sent: the fuse byte is ${hex(before)}, not ${hex(expected)}.`);
        }
        await op.change(command(0xd0 + zone, address, payload));
        const after = await read(op);
        op.outcomeUnknown = false;
        if (after !== before) return after;
        throw new Acr3901Error(
          'VERIFY_FAILED',
          `The fuse byte still reads ${hex(after)}. Fuses need the secure code.`,
          { address },
        );
      });
    },
  };
}

export function zonedCard(runner: Runner, map: MapWith<'zoned' | 'configuration'>): ZonedCard {
  const chip = new ZonedChip(runner, map);
  const configurationSize = map.configuration.reduce((sum, { length }) => sum + length, 0);
  return {
    ...baseCard(chip),
    ...authenticationCalls(chip),
    ...fuseCalls(chip),
    async readZoneAccess(zone, options) {
      checkInteger('The zone', zone, 0, map.regions.length - 1);
      return runner.run(options, (op) => chip.readAccess(op, zone));
    },
    async readConfiguration(address, length, options) {
      checkRange(address, length, configurationSize);
      return runner.run(options, (op) =>
        readWithProgress(op, chip.configuration, { address, length }),
      );
    },
    async writeConfiguration(address, data, options) {
      const block = { address, data: toBytes(data) };
      checkRange(address, block.data.length, configurationSize);
      const parts = byRegion(map.configuration, block);
      const guarded = parts.find(
        ({ region }) => region.kind === 'counter' || region.kind === 'code',
      );
      if (guarded)
        throw wrongCall(guarded.region, guarded.address, adviceFor(chip, guarded.region));
      if (parts.some(({ region }) => region.kind !== 'data')) {
        requireConsent(
          options,
          'A wrong configuration can close zones for good, and its map is unconfirmed.',
        );
      }
      return runner.run(options, (op) => writeBlock(op, chip.configuration, block));
    },
    async readErrorCounter(password, options) {
      const name = chip.checkName(password);
      return runner.run(options, (op) => chip.readCounter(op, name));
    },
    async presentPassword(input, options) {
      const password = chip.checkPassword(input);
      return runner.run(options, (op) => chip.present(op, password));
    },
    async changePassword(authorityInput, newInput, options) {
      const authority = chip.checkPassword(authorityInput);
      const target = chip.checkPassword(newInput);
      if (authority.kind !== 'write' || ![target.set, chip.lastSet].includes(authority.set)) {
        throw invalid(
          `Only write password ${target.set} or the secure code can change ${titleOf(target)}.`,
        );
      }
      requireConsent(
        options,
        `This replaces ${titleOf(target)}; without the new one its zones stay closed.`,
      );
      const block = { address: chip.counterAddress(target) + 1, data: target.value };
      return runner.run(options, (op) => writeSecret(op, chip, authority, block));
    },
    async setSecretSeed(value, seed, options) {
      const authority = chip.checkPassword({ kind: 'write', set: chip.lastSet, value });
      const block = { address: chip.facts.seed, data: exactBytes('secret seed', seed, 8) };
      requireConsent(
        options,
        'This replaces the secret seed; without the new one no host can authenticate.',
      );
      return runner.run(options, (op) => writeSecret(op, chip, authority, block));
    },
  };
}
