import { concatBytes, equalBytes } from '@acr3901/codec';
import { bitIsSet, readEach, spendFirstBit, wrapInPage, writeCycles } from './cells.js';
import type { ConfigurationArea, SecureMap } from './secure-memory-maps.js';

export type SecureCells = Record<'memory' | 'configuration' | 'fuses', Uint8Array>;

/** The number of a user zone, or the configuration zone. */
export type Zone = number | 'configuration';

/** The authentication attempts counter. On the AT88SC153 it doubles as the first byte of Ci. */
const AAC = 0x20;
const FUSE = { CMA: 0x02, PER: 0x04 } as const;
const ACCESS = { WPE: 0x80, RPE: 0x40, ATE: 0x20, MDF: 0x02, PGO: 0x01 } as const;
const DCR = { SME: 0x80, UCR: 0x40, UAT: 0x20, ETA: 0x10 } as const;

/** In both kinds of register, 0 turns a feature on. */
const on = (register: number, feature: number): boolean => (~register & feature) !== 0;

/** An AT88SC153 or AT88SC1608 during one power cycle. */
export class SecureMemoryState {
  readonly #map: SecureMap;
  readonly #cells: SecureCells;
  readonly #cipher: (input: Uint8Array) => Uint8Array;
  #password: { set: number; write: boolean } | undefined;
  /** Q1 and Q2, between the two steps of authentication. */
  #expected: Uint8Array | undefined;
  #authenticated = false;
  #checksum: { value: Uint8Array; due: boolean } | undefined;

  constructor(map: SecureMap, cells: SecureCells, cipher: (input: Uint8Array) => Uint8Array) {
    this.#map = map;
    this.#cells = cells;
    this.#cipher = cipher;
  }

  read(zone: Zone, address: number, length: number): Uint8Array {
    const cells = this.#zone(zone);
    // A refused byte reads as the fuse byte, which is 00 once all fuses are blown.
    const bytes = readEach(address, length, (next) => {
      const at = next % cells.length;
      return this.#mayRead(zone, at) ? cells[at] : this.#cells.fuses[0];
    });
    if (zone === 'configuration' && address === AAC && this.#checksum?.due) {
      bytes.set(this.#checksum.value.subarray(0, length));
      this.#checksum.due = false;
      if (!this.#configured(DCR.UCR)) this.#checksum = undefined;
    }
    return bytes;
  }

  write(zone: Zone, address: number, data: Uint8Array): void {
    const { pageSize } = this.#map;
    const cells = this.#zone(zone);
    for (const { start, bytes } of writeCycles(address, data, pageSize)) {
      bytes.forEach((byte, i) => {
        const at = wrapInPage(start % cells.length, i, pageSize);
        if (zone !== 'configuration') this.#writeUserByte(zone, at, byte, i === 0);
        else if (this.#mayConfigure(at)) cells[at] = byte;
      });
    }
    if (this.#checksum) {
      // The real checksum comes from the secret cipher. This one folds the data into Q2.
      for (const [i, byte] of data.entries()) this.#checksum.value[i % 8] ^= byte;
      this.#checksum.due = true;
    }
  }

  /** Blows the next intact fuse, so a repeated command blows another. */
  blowFuse(): void {
    if (this.#holdsWritePassword(this.#map.secureSet)) spendFirstBit(this.#cells.fuses);
  }

  /** Returns the password's counter. Right or wrong, it ends the password presented before. */
  presentPassword(set: number, write: boolean, password: Uint8Array): number {
    const entry = this.#entry(this.#map.passwords + 8 * set + (write ? 0 : 4), 4);
    this.#password = undefined;
    if (this.#spendTry(entry) && equalBytes(password, entry.subarray(1))) {
      entry[0] = 0xff;
      this.#password = { set, write };
    }
    return entry[0];
  }

  initializeAuthentication(random: Uint8Array): void {
    const { seed, cryptogram } = this.#map;
    this.#authenticated = false;
    this.#expected = undefined;
    this.#checksum = undefined;
    // Ci counts as the host read it, before the try is taken.
    const input = concatBytes(this.#entry(seed, 8), this.#entry(cryptogram, 8), random);
    if (this.#configured(DCR.UAT) || this.#spendTry(this.#entry(AAC, 1))) {
      this.#expected = this.#cipher(input);
    }
  }

  verifyAuthentication(challenge: Uint8Array): void {
    const expected = this.#expected;
    this.#expected = undefined;
    if (!expected || !equalBytes(challenge, expected.subarray(0, 8))) return;
    this.#authenticated = true;
    this.#cells.configuration.set(expected.subarray(8), this.#map.cryptogram);
    this.#cells.configuration[AAC] = 0xff;
    if (this.#map.dcr !== undefined) this.#checksum = { value: expected.slice(8), due: false };
  }

  #entry(address: number, length: number): Uint8Array {
    return this.#cells.configuration.subarray(address, address + length);
  }

  #zone(zone: Zone): Uint8Array {
    if (zone === 'configuration') return this.#cells.configuration;
    const { zoneSize } = this.#map;
    return this.#cells.memory.subarray(zone * zoneSize, (zone + 1) * zoneSize);
  }

  #configured(feature: number): boolean {
    const { dcr } = this.#map;
    return dcr !== undefined && on(this.#cells.configuration[dcr], feature);
  }

  #spendTry(counter: Uint8Array): boolean {
    const spent = spendFirstBit(counter, 8);
    // The AT88SC153 allows four tries unless told otherwise. Two bits for each is a guess.
    if (this.#map.dcr !== undefined && !this.#configured(DCR.ETA)) spendFirstBit(counter, 8);
    return spent;
  }

  #holdsWritePassword(set: number): boolean {
    return this.#password?.set === set && this.#password.write;
  }

  #access(zone: number): { register: number; set: number } {
    const { accessRegisters, setBits } = this.#map;
    const register = this.#cells.configuration[accessRegisters + zone];
    return { register, set: (register >> setBits.shift) & setBits.mask };
  }

  #areaAt(address: number): ConfigurationArea | undefined {
    return this.#map.areas.findLast(([first]) => first <= address)?.[1];
  }

  #mayRead(zone: Zone, address: number): boolean {
    if (zone === 'configuration') {
      const secret =
        address >= this.#map.passwords ? address % 4 !== 0 : this.#areaAt(address) === 'seed';
      return !secret || this.#mayConfigure(address);
    }
    const { register, set } = this.#access(zone);
    if (on(register, ACCESS.ATE) && !this.#authenticated) return false;
    return !on(register, ACCESS.RPE) || this.#password?.set === set;
  }

  #mayConfigure(address: number): boolean {
    const { passwords, secureSet } = this.#map;
    const [fuses] = this.#cells.fuses;
    const secureCode = this.#holdsWritePassword(secureSet);
    if (address >= passwords) {
      if (fuses & FUSE.PER) return secureCode;
      const supervisor = secureCode && this.#configured(DCR.SME);
      return supervisor || this.#holdsWritePassword((address - passwords) >> 3);
    }
    switch (this.#areaAt(address)) {
      case 'test':
        return true;
      case 'factory':
        return false;
      case 'manufacturer':
        return secureCode && (fuses & FUSE.CMA) !== 0;
      default:
        return secureCode && (fuses & FUSE.PER) !== 0;
    }
  }

  #writeUserByte(zone: number, address: number, byte: number, firstOfCycle: boolean): void {
    const { authenticateToWrite, writeLock, pageSize } = this.#map;
    const { register, set } = this.#access(zone);
    if (on(register, ACCESS.MDF)) return;
    if (on(register, ACCESS.ATE | authenticateToWrite) && !this.#authenticated) return;
    if (on(register, ACCESS.WPE) && !this.#holdsWritePassword(set)) return;
    const cells = this.#zone(zone);
    let oneWay = on(register, ACCESS.PGO);
    if (on(register, writeLock)) {
      // A page's first byte has a lock bit for each of its bytes, and a lock never opens again.
      const offset = address % pageSize;
      if (!firstOfCycle || !bitIsSet(cells.subarray(address - offset), offset)) return;
      oneWay ||= offset === 0;
    }
    cells[address] = oneWay ? cells[address] & byte : byte;
  }
}
