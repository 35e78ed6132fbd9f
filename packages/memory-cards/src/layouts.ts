import type { ChipMap, Region, RegionKind } from './map.js';

export type Layout = Omit<ChipMap, 'model'>;
type Row = [name: string, kind: RegionKind, length: number];

function endToEnd(rows: Row[]): Region[] {
  let next = 0;
  return rows.map(([name, kind, length]) => {
    const address = next;
    next += length;
    return { name, kind, address, length };
  });
}

type Facts = Omit<Layout, 'size' | 'regions'>;

/** `facts` can look a region up by its name. */
function chip(rows: Row[], facts: (named: (name: string) => Region) => Facts): Layout {
  const regions = endToEnd(rows);
  const size = rows.reduce((total, row) => total + row[2], 0);
  return {
    size,
    regions,
    ...facts((name) => regions.find((each) => each.name === name) as Region),
  };
}

const repeat = (count: number, rows: (index: number) => Row[]): Row[] =>
  Array.from({ length: count }, (_, index) => rows(index)).flat();

export const i2c = (size: number, pageSize: number): Layout =>
  chip([['user data', 'data', size]], () => ({
    family: 'i2c',
    pageSize,
    // "I2C.", which the reader makes up.
    atrPrefix: '4932432E',
    bus: 0x8,
    ...(size <= 2048
      ? { type: 1, i2c: { addressBytes: 1, smallest: 128, largest: 2048 } }
      : { type: 2, i2c: { addressBytes: 2, smallest: 4096, largest: 131072 } }),
  }));

const userZones = (count: number, length: number): Row[] =>
  repeat(count, (zone) => [[`zone ${zone}`, 'data', length]]);

const passwordSets = (count: number): Row[] =>
  repeat(count, (set) => [
    [`counter of write password ${set}`, 'counter', 1],
    [`write password ${set}`, 'code', 3],
    [`counter of read password ${set}`, 'counter', 1],
    [`read password ${set}`, 'code', 3],
  ]);

export const at88sc153 = (): Layout =>
  chip(userZones(3, 64), () => ({
    family: 'zoned',
    type: 3,
    atrPrefix: '2CAA55A1',
    zoned: {
      indexInHeader: true,
      configurationIns: 3,
      fuses: { ins: 4, address: 0x00, lastAddress: 0x3f },
      accessRegisters: 0x0c,
      setShift: 3,
      hasWriteRules: true,
      authenticationCounter: 0x20,
      // The counter doubles as its first byte.
      cryptogram: 0x20,
      seed: 0x28,
      passwords: 0x30,
      // Unless the chip is configured for eight attempts.
      bitsPerAttempt: 2,
    },
    pageSize: 8,
    passwordSets: 2,
    configuration: endToEnd([
      ['answer to reset', 'header', 4],
      ['lot history', 'header', 4],
      ['fabrication code', 'header', 2],
      ['manufacturer code', 'header', 2],
      ['access registers', 'header', 3],
      ['test zone', 'data', 1],
      ['issuer code', 'header', 8],
      ['device configuration', 'header', 1],
      ['identification number', 'header', 7],
      ['authentication counter', 'counter', 1],
      ['cryptogram', 'header', 7],
      ['secret seed', 'code', 8],
      ...passwordSets(2),
    ]),
  }));

export const at88sc1608 = (): Layout =>
  chip(userZones(8, 256), () => ({
    family: 'zoned',
    type: 4,
    atrPrefix: '2CAA55A0',
    zoned: {
      indexInHeader: false,
      configurationIns: 1,
      fuses: { ins: 1, address: 0x80, lastAddress: 0x80 },
      accessRegisters: 0x10,
      setShift: 2,
      hasWriteRules: false,
      authenticationCounter: 0x20,
      cryptogram: 0x28,
      seed: 0x30,
      passwords: 0x40,
      bitsPerAttempt: 1,
    },
    pageSize: 16,
    passwordSets: 8,
    configuration: endToEnd([
      ['answer to reset', 'header', 4],
      ['lot history', 'header', 4],
      ['fabrication code', 'header', 2],
      ['reserved', 'reserved', 2],
      ['manufacturer code', 'header', 4],
      ['access registers', 'header', 8],
      ['reserved', 'reserved', 8],
      ['authentication counter', 'counter', 1],
      ['identification number', 'header', 7],
      ['cryptogram', 'header', 8],
      ['secret seed', 'code', 8],
      ['test zone', 'data', 8],
      ...passwordSets(8),
    ]),
  }));

const headerAndData = (length: number): Row[] => [
  ['answer to reset', 'header', 4],
  ['header', 'header', 28],
  ['user data', 'data', length],
];

const THREE_WIRE = { family: 'protected', type: 5, bus: 0x9, protectable: 1024 } as const;

export const sle4418 = (): Layout =>
  chip(headerAndData(992), () => ({ ...THREE_WIRE, lookalikes: ['SLE4428'] }));

export const sle4428 = (): Layout =>
  chip([...headerAndData(989), ['error counter', 'counter', 1], ['code', 'code', 2]], (named) => ({
    ...THREE_WIRE,
    codeName: 'card code',
    codeLength: 2,
    code: { cells: named('code'), counter: named('error counter'), counterBits: 8 },
    hiddenCodeByte: 0x00,
  }));

export const sle4432 = (): Layout =>
  chip(headerAndData(224), () => ({
    family: 'protected',
    type: 6,
    bus: 0xa,
    protectable: 32,
    readTrailer: 4,
  }));

// Its counter and code lie in a memory of their own.
export const sle4442 = (): Layout => ({ ...sle4432(), codeName: 'card code', codeLength: 3 });

export const prepaid = (...features: NonNullable<ChipMap['prepaid']>): Layout =>
  chip(
    [
      ['maker and issuer data', 'header', 8],
      ...repeat(5, (stage) => [[`counter stage x${8 ** (4 - stage)}`, 'counter', 1]]),
    ],
    () => ({
      family: 'prepaid',
      type: 7,
      codeName: 'transport code',
      codeLength: 3,
      prepaid: features,
    }),
  );

export const sle4404 = (): Layout =>
  chip(
    [
      ['maker code', 'header', 2],
      ['issuer code', 'header', 6],
      ['user code', 'code', 2],
      ['error counter', 'counter', 2],
      ['scratch pad', 'data', 2],
      ['application area', 'data', 26],
      ['memory code', 'code', 4],
      ['memory counter', 'counter', 8],
    ],
    (named) => ({
      family: 'sle4404',
      type: 8,
      codeName: 'user code',
      codeLength: 2,
      code: { cells: named('user code'), counter: named('error counter'), counterBits: 4 },
      applicationZones: [
        {
          cells: named('application area'),
          key: named('memory code'),
          counter: named('memory counter'),
        },
      ],
    }),
  );

const applicationZone = (zone: number, length: number, keyLength: number): Row[] => [
  [`application zone ${zone}`, 'data', length],
  [`erase key ${zone}`, 'code', keyLength],
];

/** `counted` says for each application zone whether the erase counter limits it. */
const at88sc10x = (zones: Row[], tail: Row[], counted: boolean[], facts: Partial<Facts>): Layout =>
  chip(
    [
      ['fabrication zone', 'header', 2],
      ['issuer zone', 'header', 8],
      ['security code', 'code', 2],
      ['error counter', 'counter', 2],
      ['code-protected zone', 'data', 8],
      ...zones,
      ['erase counter', 'counter', 16],
      ['test zone', 'data', 2],
      ...tail,
    ],
    (named) => ({
      family: 'at88sc10x',
      type: 9,
      codeName: 'security code',
      codeLength: 2,
      code: { cells: named('security code'), counter: named('error counter'), counterBits: 8 },
      applicationZones: counted.map((isCounted, i) => ({
        cells: named(`application zone ${i + 1}`),
        key: named(`erase key ${i + 1}`),
        counter: isCounted ? named('erase counter') : undefined,
      })),
      testZone: named('test zone'),
      ...facts,
    }),
  );

const blockWordAndFuses = (): Row[] => [
  ['manufacturer zone', 'header', 2],
  ['block write and erase word', 'reserved', 2],
  ['fuses', 'fuse', 14],
];

export const at88sc101 = (): Layout =>
  at88sc10x(applicationZone(1, 128, 4), blockWordAndFuses(), [true], {
    lookalikes: ['AT88SC102', 'AT88SC1003'],
    fuses: { bits: { manufacturer: 0x580, eraseCounter: 0x5c9, issuer: 0x5e0 }, resetPin: 1 },
  });

export const at88sc102 = (): Layout =>
  at88sc10x(
    [...applicationZone(1, 64, 6), ...applicationZone(2, 64, 4)],
    blockWordAndFuses(),
    [false, true],
    {
      atrPrefix: 'F0F0',
      lookalikes: ['AT88SC101', 'AT88SC1003'],
      fuses: { bits: { manufacturer: 0x5b0, eraseCounter: 0x5f9, issuer: 0x610 }, resetPin: 1 },
    },
  );

export const at88sc1003 = (): Layout =>
  at88sc10x(
    [...applicationZone(1, 32, 6), ...applicationZone(2, 32, 4)],
    [
      ['manufacturer zone', 'header', 8],
      ['reserved', 'reserved', 2],
      ['fuses', 'fuse', 4],
      ...applicationZone(3, 64, 6),
      ['reserved', 'reserved', 2],
    ],
    [false, true, false],
    {
      lookalikes: ['AT88SC101', 'AT88SC102'],
      fuses: { bits: { manufacturer: 0x3f8, eraseCounter: 0x3fc, issuer: 0x3e0 }, resetPin: 0 },
    },
  );
