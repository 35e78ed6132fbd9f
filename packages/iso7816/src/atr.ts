import { toBytes, xorChecksum } from '@acr3901/codec';

export interface AtrProblem {
  code: 'BAD_TS' | 'TRUNCATED' | 'OVERLONG' | 'BAD_TCK' | 'RESERVED_VALUE';
  message: string;
}

/** What an answer to reset says, with the defaults of ISO 7816-3 filled in. */
export interface AtrSettings {
  convention: 'direct' | 'inverse';
  /** The protocols offered, the default one first. T=15 only marks global bytes and is left out. */
  protocols: number[];
  /** The protocol that the card insists on, if it is in specific mode. */
  specificProtocol?: number;
  /** TA1, the speed to ask for; 0x11 if it is absent or either half is reserved. */
  fiDi: number;
  /** Extra guard time. */
  guardTime: number;
  /** The T=0 waiting time integer. */
  wi: number;
  ifsc: number;
  bwi: number;
  cwi: number;
  /** Whether T=1 blocks end in a CRC rather than an LRC. */
  crc: boolean;
}

export interface Atr extends AtrSettings {
  fi: number;
  di: number;
  historicalBytes: Uint8Array;
  /** Empty for a sound ATR. */
  problems: AtrProblem[];
}

export interface InterfaceByte {
  /** Such as `TA1`. */
  name: string;
  /** `TA1`, `TC2` and so on for the first two groups; later ones by protocol, such as `TA/1`. */
  role: string;
  offset: number;
  value: number;
}

// Zero marks a reserved index.
export const FI = [372, 372, 558, 744, 1116, 1488, 1860, 0, 0, 512, 768, 1024, 1536, 2048, 0, 0];
export const DI = [0, 1, 2, 4, 8, 16, 32, 64, 12, 20, 0, 0, 0, 0, 0, 0];

/** The bit rate that a Fi/Di byte gives at a clock frequency in hertz; NaN if it is reserved. */
export function bitRate(fiDi: number, clock: number): number {
  return (clock * (DI[fiDi & 15] || Number.NaN)) / (FI[fiDi >> 4] || Number.NaN);
}

/** Walks the interface bytes. `end` is where the historical bytes start, present or not. */
export function readInterfaceBytes(atr: Uint8Array): {
  found: InterfaceByte[];
  named: number[];
  end: number;
} {
  const found: InterfaceByte[] = [];
  const named: number[] = [];
  let end = 2;
  for (let group = 1, indicator = atr[1]; indicator; group++) {
    const announced = [...'ABCD'].filter((_, i) => indicator & (0x10 << i));
    indicator = 0;
    for (const letter of announced) {
      const offset = end++;
      if (offset >= atr.length) continue;
      const name = `T${letter}${group}`;
      const role = group < 3 ? name : `T${letter}/${named.at(-1)}`;
      found.push({ name, role, offset, value: atr[offset] });
      if (letter === 'D') {
        indicator = atr[offset];
        named.push(indicator & 15);
      }
    }
  }
  return { found, named, end };
}

/** The value of the first interface byte with this role. */
function first(found: InterfaceByte[], role: string): number | undefined {
  return found.find((byte) => byte.role === role)?.value;
}

/** Only what it takes to talk to the card. A reserved value gives the default. */
export function atrSettings(atr: Uint8Array): AtrSettings {
  const { found, named } = readInterfaceBytes(atr);
  const [fiDi = 0, specific, guardTime = 0, wi, ifsc = 0, waiting = 0x4d, edc = 0] = [
    'TA1',
    'TA2',
    'TC1',
    'TC2',
    'TA/1',
    'TB/1',
    'TC/1',
  ].map((role) => first(found, role));
  return {
    convention: atr[0] === 0x3f ? 'inverse' : 'direct',
    protocols: named.length > 0 ? [...new Set(named)].filter((protocol) => protocol < 15) : [0],
    specificProtocol: specific && specific & 15,
    fiDi: bitRate(fiDi, 1) ? fiDi : 0x11,
    guardTime,
    wi: wi || 10,
    ifsc: ifsc % 255 || 32,
    bwi: waiting < 0xa0 ? waiting >> 4 : 4,
    cwi: waiting & 15,
    crc: (edc & 1) > 0,
  };
}

/**
 * Reads an ATR. Real cards break the rules often, so faults are listed in `problems`, not thrown.
 * @example parseAtr('3B F8 13 00 00 81 31 FE 45 4A 43 4F 50 76 32 34 31 B7').protocols // [1]
 */
export function parseAtr(bytes: Uint8Array | string): Atr {
  const atr = toBytes(bytes);
  const { found, named, end } = readInterfaceBytes(atr);
  const problems: AtrProblem[] = [];
  const report = (code: AtrProblem['code'], message: string): void => {
    problems.push({ code, message });
  };

  if (atr[0] !== 0x3b && atr[0] !== 0x3f) report('BAD_TS', 'TS is neither 3B nor 3F.');
  const historicalEnd = end + (atr[1] & 15);
  const hasTck = named.some((protocol) => protocol > 0);
  const length = historicalEnd + Number(hasTck);
  if (atr.length !== length) {
    report(
      atr.length < length ? 'TRUNCATED' : 'OVERLONG',
      `The ATR has ${atr.length} bytes, but announces ${length}.`,
    );
  }
  if (hasTck && atr.length >= length && xorChecksum(atr.subarray(1, length))) {
    report('BAD_TCK', 'The checksum TCK is wrong.');
  }

  const ta1 = first(found, 'TA1') ?? 0x11;
  const [fi, di] = [FI[ta1 >> 4], DI[ta1 & 15]];
  const reserved = {
    Fi: !fi,
    Di: !di,
    WI: first(found, 'TC2') === 0,
    IFSC: (first(found, 'TA/1') ?? 32) % 255 === 0,
    BWI: (first(found, 'TB/1') ?? 0) >= 0xa0,
  };
  for (const [name, isReserved] of Object.entries(reserved)) {
    if (isReserved) report('RESERVED_VALUE', `${name} has a reserved value; the default is used.`);
  }
  const historicalBytes = atr.slice(end, historicalEnd);
  return { ...atrSettings(atr), fi: fi || 372, di: di || 1, historicalBytes, problems };
}
