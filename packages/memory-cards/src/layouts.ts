import type { MemoryMap, Region, RegionKind } from './map.js';

export type Layout = Omit<MemoryMap, 'model'>;
type Row = [name: string, kind: RegionKind, length: number];

function endToEnd(rows: Row[]): Region[] {
  let next = 0;
  return rows.map(([name, kind, length]) => {
    const address = next;
    next += length;
    return { name, kind, address, length };
  });
}

function chip(type: number, rows: Row[], features: Partial<Layout>): Layout {
  const size = rows.reduce((total, row) => total + row[2], 0);
  return { type, size, ...features, regions: endToEnd(rows) };
}

const repeat = (count: number, rows: (index: number) => Row[]): Row[] =>
  Array.from({ length: count }, (_, index) => rows(index)).flat();

export const i2c = (size: number, pageSize: number): Layout =>
  chip(size <= 2048 ? 1 : 2, [['user data', 'data', size]], { pageSize });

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
  chip(3, userZones(3, 64), {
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
  });

export const at88sc1608 = (): Layout =>
  chip(4, userZones(8, 256), {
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
  });

const headerAndData = (length: number): Row[] => [
  ['answer to reset', 'header', 4],
  ['header', 'header', 28],
  ['user data', 'data', length],
];

export const sle4418 = (): Layout => chip(5, headerAndData(992), { protectable: 1024 });

export const sle4428 = (): Layout =>
  chip(5, [...headerAndData(989), ['error counter', 'counter', 1], ['code', 'code', 2]], {
    protectable: 1024,
    codeLength: 2,
  });

export const sle4432 = (): Layout => chip(6, headerAndData(224), { protectable: 32 });

// Its counter and code lie in a memory of their own.
export const sle4442 = (): Layout => ({ ...sle4432(), codeLength: 3 });

export const prepaid = (): Layout =>
  chip(
    7,
    [
      ['maker and issuer data', 'header', 8],
      ...repeat(5, (stage) => [[`counter stage x${8 ** (4 - stage)}`, 'counter', 1]]),
    ],
    { codeLength: 3 },
  );

export const sle4404 = (): Layout =>
  chip(
    8,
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
    { codeLength: 2 },
  );

const applicationZone = (zone: number, length: number, keyLength: number): Row[] => [
  [`application zone ${zone}`, 'data', length],
  [`erase key ${zone}`, 'code', keyLength],
];

const at88sc10x = (zones: Row[], tail: Row[]): Layout =>
  chip(
    9,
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
    { codeLength: 2 },
  );

const blockWordAndFuses = (): Row[] => [
  ['manufacturer zone', 'header', 2],
  ['block write and erase word', 'reserved', 2],
  ['fuses', 'fuse', 14],
];

export const at88sc101 = (): Layout => at88sc10x(applicationZone(1, 128, 4), blockWordAndFuses());

export const at88sc102 = (): Layout =>
  at88sc10x([...applicationZone(1, 64, 6), ...applicationZone(2, 64, 4)], blockWordAndFuses());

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
  );
