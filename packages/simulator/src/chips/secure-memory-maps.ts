/** Who may read and change a part of the configuration zone. */
export type ConfigurationArea = 'factory' | 'manufacturer' | 'issuer' | 'test' | 'seed';

/** What differs between the AT88SC153 and the AT88SC1608. Addresses are in the configuration. */
export interface SecureMap {
  type: number;
  header: readonly number[];
  zoneCount: number;
  zoneSize: number;
  configurationSize: number;
  pageSize: number;
  /** Each area runs from its address to the next one's. The passwords follow the last. */
  areas: readonly (readonly [first: number, area: ConfigurationArea])[];
  accessRegisters: number;
  /** The device configuration register, which only the AT88SC153 has. */
  dcr?: number;
  cryptogram: number;
  seed: number;
  /** Eight bytes a set: a counter and the write password, a counter and the read password. */
  passwords: number;
  /** The set whose write password is the secure code. */
  secureSet: number;
  /** Where an access register keeps the number of its password set. */
  setBits: { shift: number; mask: number };
  /** The access register bits that only the AT88SC153 has; 0 where there is none. */
  authenticateToWrite: number;
  writeLock: number;
}

export const AT88SC153: SecureMap = {
  type: 3,
  header: [0x2c, 0xaa, 0x55, 0xa1],
  zoneCount: 3,
  zoneSize: 64,
  configurationSize: 64,
  pageSize: 8,
  areas: [
    [0x00, 'factory'],
    [0x0a, 'manufacturer'],
    [0x0c, 'issuer'],
    [0x0f, 'test'],
    [0x10, 'issuer'],
    [0x28, 'seed'],
  ],
  accessRegisters: 0x0c,
  dcr: 0x18,
  cryptogram: 0x20,
  seed: 0x28,
  passwords: 0x30,
  secureSet: 1,
  setBits: { shift: 3, mask: 1 },
  authenticateToWrite: 0x10,
  writeLock: 0x04,
};

export const AT88SC1608: SecureMap = {
  type: 4,
  header: [0x2c, 0xaa, 0x55, 0xa0],
  zoneCount: 8,
  zoneSize: 256,
  configurationSize: 128,
  pageSize: 16,
  areas: [
    [0x00, 'factory'],
    [0x0c, 'manufacturer'],
    [0x10, 'issuer'],
    [0x30, 'seed'],
    [0x38, 'test'],
  ],
  accessRegisters: 0x10,
  cryptogram: 0x28,
  seed: 0x30,
  passwords: 0x40,
  secureSet: 7,
  setBits: { shift: 2, mask: 7 },
  authenticateToWrite: 0,
  writeLock: 0,
};
