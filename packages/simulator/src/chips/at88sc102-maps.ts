/** The first and last byte address of an area. */
export type Span = readonly [first: number, last: number];

export interface ApplicationZone {
  data: Span;
  key: Span;
  /** The erase counter limits this zone for as long as its fuse is intact. */
  counted?: boolean;
}

/** What differs among the type 09 chips. Bytes 00 to 15 are laid out alike on all three. */
export interface ZonedMap {
  size: number;
  fabrication: readonly number[];
  zones: readonly ApplicationZone[];
  eraseCounter: Span;
  test: Span;
  manufacturer: Span;
  /** The word whose erasure wipes the chip. */
  block?: Span;
  /** Bit addresses. */
  fuses: { manufacturer: number; eraseCounter: number; issuer: number };
  /** The level of RST at which a fuse blows. */
  fuseReset: number;
  /** On the way to the first word of zone 2, the chip takes the idle line for erase key 1. */
  strayErase?: boolean;
}

export const AT88SC101: ZonedMap = {
  size: 190,
  fabrication: [0xff, 0xff],
  zones: [{ data: [0x16, 0x95], key: [0x96, 0x99], counted: true }],
  eraseCounter: [0x9a, 0xa9],
  test: [0xaa, 0xab],
  manufacturer: [0xac, 0xad],
  block: [0xae, 0xaf],
  fuses: { manufacturer: 0x580, eraseCounter: 0x5c9, issuer: 0x5e0 },
  fuseReset: 1,
};

export const AT88SC102: ZonedMap = {
  size: 196,
  fabrication: [0xf0, 0xf0],
  zones: [
    { data: [0x16, 0x55], key: [0x56, 0x5b] },
    { data: [0x5c, 0x9b], key: [0x9c, 0x9f], counted: true },
  ],
  eraseCounter: [0xa0, 0xaf],
  test: [0xb0, 0xb1],
  manufacturer: [0xb2, 0xb3],
  block: [0xb4, 0xb5],
  fuses: { manufacturer: 0x5b0, eraseCounter: 0x5f9, issuer: 0x610 },
  fuseReset: 1,
  strayErase: true,
};

export const AT88SC1003: ZonedMap = {
  size: 200,
  fabrication: [0xff, 0xff],
  zones: [
    { data: [0x16, 0x35], key: [0x36, 0x3b] },
    { data: [0x3c, 0x5b], key: [0x5c, 0x5f], counted: true },
    { data: [0x80, 0xbf], key: [0xc0, 0xc5] },
  ],
  eraseCounter: [0x60, 0x6f],
  test: [0x70, 0x71],
  manufacturer: [0x72, 0x79],
  fuses: { manufacturer: 0x3f8, eraseCounter: 0x3fc, issuer: 0x3e0 },
  fuseReset: 0,
};
