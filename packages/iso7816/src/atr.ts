import { toBytes, xorChecksum } from '@acr3901/codec';

export interface AtrProblem {
  code: 'BAD_TS' | 'TRUNCATED' | 'OVERLONG' | 'BAD_TCK' | 'RESERVED_VALUE';
  message: string;
}

/** What an answer to reset says, with the defaults of ISO 7816-3 filled in. */
export interface Atr {
  convention: 'direct' | 'inverse';
  /** The protocols offered, the default one first. T=15 only marks global bytes and is left out. */
  protocols: number[];
  /** The protocol that the card insists on, if it is in specific mode. */
  specificProtocol?: number;
  /** TA1, the speed to ask for; 0x11 if it is absent or either half is reserved. */
  fiDi: number;
  fi: number;
  di: number;
  /** Extra guard time. */
  guardTime: number;
  /** The T=0 waiting time integer. */
  wi: number;
  ifsc: number;
  bwi: number;
  cwi: number;
  /** Whether T=1 blocks end in a CRC rather than an LRC. */
  crc: boolean;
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
export function walkAtr(atr: Uint8Array): { found: InterfaceByte[]; named: number[]; end: number } {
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

/**
 * Reads an ATR. Real cards break the rules often, so faults are listed in `problems`, not thrown.
 * @example parseAtr('3B F8 13 00 00 81 31 FE 45 4A 43 4F 50 76 32 34 31 B7').protocols // [1]
 */
export function parseAtr(bytes: Uint8Array | string): Atr {
  const atr = toBytes(bytes);
  const { found, named, end } = walkAtr(atr);
  const problems: AtrProblem[] = [];
  const report = (code: AtrProblem['code'], message: string): void => {
    problems.push({ code, message });
  };
  const first = (role: string, fallback: number): number =>
    found.find((byte) => byte.role === role)?.value ?? fallback;
  const checked = (name: string, value: number, valid: unknown, fallback: number): number => {
    if (!valid) report('RESERVED_VALUE', `${name} has a reserved value; the default is used.`);
    return valid ? value : fallback;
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

  const ta1 = first('TA1', 0x11);
  const ta2 = first('TA2', -1);
  const wi = first('TC2', 10);
  const ifsc = first('TA/1', 32);
  const waiting = first('TB/1', 0x4d);
  const f = checked('Fi', ta1 >> 4, FI[ta1 >> 4], 1);
  const d = checked('Di', ta1 & 15, DI[ta1 & 15], 1);
  return {
    convention: atr[0] === 0x3f ? 'inverse' : 'direct',
    protocols: named.length > 0 ? [...new Set(named)].filter((protocol) => protocol < 15) : [0],
    ...(ta2 >= 0 && { specificProtocol: ta2 & 15 }),
    fiDi: ((f << 4) | d) === ta1 ? ta1 : 0x11,
    fi: FI[f],
    di: DI[d],
    guardTime: first('TC1', 0),
    wi: checked('WI', wi, wi, 10),
    ifsc: checked('IFSC', ifsc, ifsc % 255, 32),
    bwi: checked('BWI', waiting >> 4, waiting < 0xa0, 4),
    cwi: waiting & 15,
    crc: (first('TC/1', 0) & 1) === 1,
    historicalBytes: atr.slice(end, historicalEnd),
    problems,
  };
}
