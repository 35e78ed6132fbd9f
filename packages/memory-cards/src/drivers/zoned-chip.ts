// The addressing, access registers and passwords of the AT88SC153 and AT88SC1608.
import { checkInteger } from '@acr3901/codec';
import { type Area, plainArea, readByte } from '../area.js';
import { checkObject, exactBytes, invalid } from '../arguments.js';
import { type Chip, isUniform, type Rules } from '../chip.js';
import {
  checkAttempt,
  type ErrorCounter,
  errorCounter,
  presentForCounter,
  rejected,
} from '../codes.js';
import type { MapWith, Region, ZonedFacts } from '../map.js';
import { command, type Operation } from '../operation.js';
import type { Password, PasswordName } from '../options.js';
import type { Runner } from '../runner.js';

/** What a zone's access register asks for. */
export interface ZoneAccess {
  /** The password set that opens the zone. */
  set: number;
  needsPassword: { read: boolean; write: boolean };
  needsAuthentication: { read: boolean; write: boolean };
  readOnly: boolean;
  /** Bits only go from 1 to 0. */
  programOnly: boolean;
  /** The first byte of each page locks the others. AT88SC153 only. */
  writeLock: boolean;
}

export interface CheckedPassword extends PasswordName {
  value: Uint8Array;
}

export const AUTHENTICATED = 'authenticated';
export const AUTHENTICATING = 'authenticating';

export const titleOf = ({ kind, set }: PasswordName): string => `${kind} password ${set}`;

const opens = (access: ZoneAccess, purpose: 'read' | 'write', password: PasswordName): boolean =>
  password.set === access.set && (password.kind === 'write' || purpose === 'read');

const hasPassword = (op: Operation, { set }: ZoneAccess, purpose: 'read' | 'write'): boolean =>
  [purpose, 'write' as const].some((kind) => op.granted.has(titleOf({ kind, set })));

export class ZonedChip implements Chip {
  readonly facts: ZonedFacts;
  readonly lastSet: number;
  readonly area: Area;
  readonly configuration: Area;
  readonly unlockAdvice = {
    reason: 'needs-password',
    remedy: 'Supply the password, and authenticate first where that is needed.',
  };

  constructor(
    readonly runner: Runner,
    readonly map: MapWith<'zoned'>,
  ) {
    this.facts = map.zoned;
    this.lastSet = (map.passwordSets ?? 0) - 1;
    const plain = {
      ...plainArea('The zone may need its write password or authentication, or be read-only.'),
      bank: map.regions[0].length,
      page: map.pageSize,
    };
    // The AT88SC153 has its zone in INS; on the AT88SC1608 it is the high address byte.
    this.area = this.facts.indexInHeader
      ? {
          ...plain,
          read: (address, length) => command(0xb0 + (address >> 6), address & 0x3f, length),
          write: (address, data) => command(0xd0 + (address >> 6), address & 0x3f, data),
        }
      : plain;
    const zone = this.facts.configurationIns;
    this.configuration = {
      read: (address, length) => command(0xb0 + zone, address, length),
      write: (address, data) => command(0xd0 + zone, address, data),
      page: map.pageSize,
      dropped: 'Most of the configuration needs the secure code, and is frozen by the fuses.',
    };
  }

  checkName(name: PasswordName): PasswordName {
    const { kind, set } = checkObject('password', name);
    if (kind !== 'read' && kind !== 'write') throw invalid("A password's kind is read or write.");
    return { kind, set: checkInteger('The password set', set, 0, this.lastSet) };
  }

  checkPassword(password: Password): CheckedPassword {
    return { ...this.checkName(password), value: exactBytes('password', password.value, 3) };
  }

  /** The password itself follows its counter. */
  counterAddress({ kind, set }: PasswordName): number {
    return this.facts.passwords + 8 * set + (kind === 'read' ? 4 : 0);
  }

  /**
   * The AT88SC153 allows four attempts on eight bits, unless it is configured for eight. The lower
   * count is the one given, and since its bits are unconfirmed, only a full counter is safe.
   */
  counterOf(raw: number): ErrorCounter {
    const counter = errorCounter(raw);
    const { bitsPerAttempt } = this.facts;
    if (bitsPerAttempt === 1) return counter;
    const attemptsLeft = Math.ceil(counter.attemptsLeft / bitsPerAttempt);
    return { attemptsLeft, lastAttempt: raw !== 0xff && raw !== 0, raw };
  }

  async readCounter(op: Operation, name: PasswordName): Promise<ErrorCounter> {
    return this.counterOf(await readByte(op, this.configuration, this.counterAddress(name)));
  }

  async present(op: Operation, password: CheckedPassword): Promise<void> {
    // A select would undo the authentication, which some zones need beside the password.
    const authenticated = op.granted.has(AUTHENTICATED);
    if (!authenticated) await op.select();
    checkAttempt(op, titleOf(password), await this.readCounter(op, password));
    op.granted.clear();
    if (authenticated) op.granted.add(AUTHENTICATED);
    const index = (password.kind === 'read' ? this.lastSet + 1 : 0) + password.set;
    const raw = await presentForCounter(
      op,
      this.facts.indexInHeader
        ? command(0x20, index, password.value)
        : command(0x20, 0, [index, ...password.value]),
    );
    if (raw !== 0xff) throw rejected(titleOf(password), this.counterOf(raw));
    op.password = titleOf(password);
    op.granted.add(op.password);
  }

  async readAccess(op: Operation, zone: number): Promise<ZoneAccess> {
    const { accessRegisters, setShift, hasWriteRules } = this.facts;
    const register = await readByte(op, this.configuration, accessRegisters + zone);
    const on = (bit: number): boolean => !(register & (1 << bit));
    return {
      set: (register >> setShift) & this.lastSet,
      needsPassword: { read: on(6), write: on(7) },
      needsAuthentication: { read: on(5), write: on(5) || (hasWriteRules && on(4)) },
      readOnly: on(1),
      programOnly: on(0),
      writeLock: hasWriteRules && on(2),
    };
  }

  async rules(op: Operation, zone: Region): Promise<Rules> {
    const access = await this.readAccess(op, zone.address / zone.length);
    const closed =
      (access.needsPassword.read && !hasPassword(op, access, 'read')) ||
      (access.needsAuthentication.read && !op.granted.has(AUTHENTICATED));
    const openedJustNow = op.password !== undefined && !access.needsAuthentication.read;
    const guarded = access.needsPassword.read || access.needsAuthentication.read;
    const consequence: Rules['consequence'] = (address) => {
      if (access.programOnly) return `Bits cleared in ${zone.name} can never be set again.`;
      if (address % 8 === 0)
        return `In ${zone.name} the first byte of a page locks bytes for good.`;
      return undefined;
    };
    return {
      oneWay: access.programOnly,
      bytewise: access.writeLock,
      isProtected: (address, card) =>
        access.readOnly || (access.writeLock && !(card[address & ~7] & (1 << (address & 7)))),
      isLock: (address) => access.writeLock && address % 8 === 0,
      consequence: access.programOnly || access.writeLock ? consequence : undefined,
      isUnreadable: closed ? isUniform : undefined,
      // A closed zone reads as 00 or as the fuse byte.
      mayBeUnreadable:
        guarded && !openedJustNow ? (bytes) => isUniform(bytes) && bytes[0] <= 7 : undefined,
    };
  }

  async presentPasswordFor(op: Operation, zone: Region, purpose: 'read' | 'write'): Promise<void> {
    const { passwords = [] } = op.options;
    if (!Array.isArray(passwords)) throw invalid('The passwords must be an array.');
    const given = passwords.map((password) => this.checkPassword(password));
    if (given.length === 0) return;
    const access = await this.readAccess(op, zone.address / zone.length);
    // A write is read back, so it needs whatever reading needs.
    const needed = access.needsPassword.read || access.needsPassword[purpose];
    const use = access.needsPassword[purpose] ? purpose : 'read';
    const password = given.find((candidate) => opens(access, use, candidate));
    if (needed && password && op.password !== titleOf(password)) await this.present(op, password);
  }
}
