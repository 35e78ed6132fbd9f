import { hexNumber } from '@acr3901/codec';

/** A chip that `openMemoryCard` knows. */
export type MemoryCardModel =
  | `AT24C${'01' | '02' | '04' | '08' | '16' | '32' | '64' | '128' | '256' | '512' | '1024'}`
  | `AT88SC${'153' | '1608' | '101' | '102' | '1003'}`
  | `SLE${'4418' | '4428' | '5518' | '5528' | '4432' | '4442' | '5532' | '5542'}`
  | `SLE${'4406' | '4436' | '5536' | '6636' | '4404'}`;

/** Only `data` cells take a plain `write`. `code` covers passwords and keys too. */
export type RegionKind = 'data' | 'header' | 'counter' | 'code' | 'fuse' | 'reserved';

/** A run of addresses. */
export interface Span {
  readonly address: number;
  readonly length: number;
}

/** A named part of a chip's memory. */
export interface Region extends Span {
  readonly name: string;
  readonly kind: RegionKind;
}

/** A zone that may hide its bytes until the code is presented, and that only its key erases. */
export interface ApplicationZone {
  readonly cells: Region;
  readonly key: Region;
  /** Loses a bit with each erase. */
  readonly counter?: Region;
}

/** What a model holds where. */
export interface MemoryMap {
  readonly model: MemoryCardModel;
  /** The models of one family have one driver. */
  readonly family: 'i2c' | 'zoned' | 'protected' | 'prepaid' | 'sle4404' | 'at88sc10x';
  /** The reader's card type, 1 to 9. */
  readonly type: number;
  /** The bytes that `read` and `write` address. */
  readonly size: number;
  /** In order, covering `size` without a gap. */
  readonly regions: readonly Region[];
  /** The usual write page, on chips that have pages. */
  readonly pageSize?: number;
  /** The length of the code, on models that have `presentCode`. */
  readonly codeLength?: number;
  /** What the chip's maker calls that code. */
  readonly codeName?: string;
  /** How many pairs of a read and a write password an AT88SC153 or AT88SC1608 has. */
  readonly passwordSets?: number;
  /** How many bytes, from address 0, have a protection bit. */
  readonly protectable?: number;
  /** The configuration zone of the AT88SC153 and AT88SC1608, which has addresses of its own. */
  readonly configuration?: readonly Region[];
  /** Zone 1 comes first. */
  readonly applicationZones?: readonly ApplicationZone[];
  /** Cells that can be changed without the code. */
  readonly testZone?: Region;
}

/** The fuses of an AT88SC101, AT88SC102 or AT88SC1003. */
export type Fuse = 'manufacturer' | 'eraseCounter' | 'issuer';

/** How the AT88SC153 and AT88SC1608 differ. Addresses are in the configuration zone. */
export interface ZonedFacts {
  /** The number of a user zone, or of a password, travels in the header and not in the address or data. */
  readonly indexInHeader: boolean;
  /** What is added to the INS of a read or write to reach the configuration zone. */
  readonly configurationIns: number;
  readonly fuses: { readonly ins: number; readonly address: number; readonly lastAddress: number };
  readonly accessRegisters: number;
  /** The lowest bit of the password set in an access register. */
  readonly setShift: number;
  /** Access register bits 2 and 4 lock pages and ask for authentication before a write. */
  readonly hasWriteRules: boolean;
  readonly authenticationCounter: number;
  readonly cryptogram: number;
  readonly seed: number;
  readonly passwords: number;
  /** How many counter bits a wrong attempt costs. */
  readonly bitsPerAttempt: number;
}

/** A map, with the facts that only the drivers need. */
export interface ChipMap extends MemoryMap {
  /** How the four bytes in the ATR begin, in hex. */
  readonly atrPrefix?: string;
  /** The first nibble of an ISO 7816-10 header. */
  readonly bus?: number;
  /** Models that take the same commands and hold something else in some cells. */
  readonly lookalikes?: readonly MemoryCardModel[];
  /** Set where the code and its counter lie in main memory. */
  readonly code?: {
    readonly cells: Region;
    readonly counter: Region;
    /** How many bits of the counter the reader clears before it gives up. */
    readonly counterBits: number;
  };
  /** What a locked card shows in place of a code. FF by default. */
  readonly hiddenCodeByte?: number;
  /** Bytes that some readers add to the answer of a read. */
  readonly readTrailer?: number;
  /** I2C: the address bytes that the chip takes, and the sizes of the chips that take as many. */
  readonly i2c?: {
    readonly addressBytes: 1 | 2;
    readonly smallest: number;
    readonly largest: number;
  };
  readonly zoned?: ZonedFacts;
  readonly prepaid?: readonly ('backup' | 'authentication' | 'chaining')[];
  /** Each fuse's bit address, and the level of RST at which it blows. */
  readonly fuses?: { readonly bits: Record<Fuse, number>; readonly resetPin: number };
}

/** A map that has these facts. */
export type MapWith<Fact extends keyof ChipMap> = ChipMap & Required<Pick<ChipMap, Fact>>;

/** Whether the model has zones that can be closed to reading. */
export const canHideData = ({ passwordSets, applicationZones }: MemoryMap): boolean =>
  Boolean(passwordSets || applicationZones);

export const hex = (value: number): string => `0x${hexNumber(value)}`;

export function describeRegion({ name, address, length }: Region): string {
  return `${name} (${hex(address)}${length > 1 ? ` to ${hex(address + length - 1)}` : ''})`;
}

export const holds = ({ address, length }: Span, at: number): boolean =>
  at >= address && at < address + length;

/** The regions that a span touches. */
export const regionsIn = (regions: readonly Region[], span: Span): Region[] =>
  regions.filter(
    ({ address, length }) =>
      address < span.address + span.length && span.address < address + length,
  );

/** Joins ascending addresses into runs. */
export function spansOf(addresses: number[]): Span[] {
  const spans: { address: number; length: number }[] = [];
  for (const address of addresses) {
    const last = spans.at(-1);
    if (last && last.address + last.length === address) last.length++;
    else spans.push({ address, length: 1 });
  }
  return spans;
}
