export type MemoryCardModel =
  | `AT24C${'01' | '02' | '04' | '08' | '16' | '32' | '64' | '128' | '256' | '512' | '1024'}`
  | `AT88SC${'153' | '1608' | '101' | '102' | '1003'}`
  | `SLE${'4418' | '4428' | '5518' | '5528' | '4432' | '4442' | '5532' | '5542'}`
  | `SLE${'4406' | '4436' | '5536' | '6636' | '4404'}`;

/** Only `data` cells take a plain `write`. `code` covers passwords and keys too. */
export type RegionKind = 'data' | 'header' | 'counter' | 'code' | 'fuse' | 'reserved';

export interface Span {
  readonly address: number;
  readonly length: number;
}

export interface Region extends Span {
  readonly name: string;
  readonly kind: RegionKind;
}

export interface MemoryMap {
  readonly model: MemoryCardModel;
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
  /** How many pairs of a read and a write password an AT88SC153 or AT88SC1608 has. */
  readonly passwordSets?: number;
  /** How many bytes, from address 0, have a protection bit. */
  readonly protectable?: number;
  /** The configuration zone of the AT88SC153 and AT88SC1608, which has addresses of its own. */
  readonly configuration?: readonly Region[];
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
