import { toBytes } from '@acr3901/codec';
import type { Validator } from '../validator.js';

/** How a new chip differs from a blank one. An option that the model has no use for is refused. */
export interface ChipOptions {
  /** Laid over `memory` from address 0, header, counter and code cells included. */
  data?: Uint8Array | string;
  /**
   * The chip's main secret, all `FF` by default:
   *
   * | Models | Secret | Bytes |
   * | --- | --- | --- |
   * | AT88SC153, AT88SC1608 | secure code | 3 |
   * | SLE4428, SLE5528 | code | 2 |
   * | SLE4442, SLE5542 | code | 3 |
   * | SLE4406, SLE4436, SLE5536, SLE6636 | transport code (issuer mode) | 3 |
   * | SLE4404 | user code | 2 |
   * | AT88SC101, AT88SC102, AT88SC1003 | security code | 2 |
   *
   * Every other password, seed, memory code and erase key starts as all `FF` too.
   */
  code?: Uint8Array | string;
  /** The ATR is empty, so power-on fails. The chip can be selected and used all the same. */
  mute?: boolean;
  /** AT24C: the chip's real write page, a power of two from 8 to 256. The default is Atmel's. */
  pageSize?: number;
  /** Type 06: the four protection bytes follow the data of each read, as on some ACS readers. */
  appendProtection?: boolean;
  /** Type 07: `'issuer'` is the chip as its maker ships it. Default `'user'`, unless `code` is set. */
  mode?: 'issuer' | 'user';
  /**
   * Takes the place of the chip's secret authentication algorithm. It is not saved.
   *
   * - AT88SC153 and AT88SC1608: from Gc, Ci and Q0 (24 bytes) to Q1 and Q2 (16 bytes). By default
   *   Q1 is Gc XOR Ci XOR Q0, and Q2 is Q1 with 1 added to each byte.
   * - SLE4436, SLE5536 and SLE6636: from the key number, the clock count, the challenge and the
   *   13 bytes of memory (21 bytes) to 2 bytes. By default, the XOR of the bytes at even positions
   *   and that of the bytes at odd ones.
   */
  cipher?: (input: Uint8Array) => Uint8Array;
}

export type ChipValidator = Validator<ChipOptions>;

type Cipher = NonNullable<ChipOptions['cipher']>;

/** The caller's cipher, held to its result length, or else `standIn`. */
export function cipherOption(
  options: ChipValidator,
  resultLength: number,
  standIn: Cipher,
): Cipher {
  const cipher = options.raw('cipher') ?? standIn;
  if (typeof cipher !== 'function') return options.refuse('cipher', 'must be a function');
  return (input) => {
    const result: unknown = cipher(input);
    return ArrayBuffer.isView(result) && result.byteLength === resultLength
      ? toBytes(result as Uint8Array)
      : options.refuse('cipher', `must return ${resultLength} bytes`);
  };
}
