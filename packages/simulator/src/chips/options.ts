import { toBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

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

export function invalid(message: string, cause?: unknown): Acr3901Error {
  return new Acr3901Error('INVALID_ARGUMENT', message, { cause });
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Hands out checked options and notes which were asked for, so that the rest can be refused. */
export class OptionReader {
  readonly #options: Record<string, unknown>;
  readonly #describe: (name: string) => string;
  readonly #taken = new Set<string>();

  /** `describe` gives the subject of an error message about one option. */
  constructor(options: Record<string, unknown>, describe: (name: string) => string) {
    this.#options = options;
    this.#describe = describe;
  }

  #take(name: keyof ChipOptions): unknown {
    this.#taken.add(name);
    return this.#options[name];
  }

  error(name: string, fault: string, cause?: unknown): Acr3901Error {
    return invalid(`${this.#describe(name)} ${fault}.`, cause);
  }

  choice<T extends string | number | boolean>(
    name: keyof ChipOptions,
    allowed: readonly T[],
  ): T | undefined {
    const value = this.#take(name);
    const found = allowed.find((candidate) => candidate === value);
    if (found === value) return found;
    throw this.error(name, `must be one of ${allowed.join(', ')}`);
  }

  flag(name: 'mute' | 'appendProtection'): boolean {
    return this.choice(name, [true, false]) ?? false;
  }

  bytes(name: 'data' | 'code', min: number, max = min): Uint8Array | undefined {
    const value = this.#take(name);
    if (value === undefined) return undefined;
    let bytes: Uint8Array;
    try {
      bytes = toBytes(value as Uint8Array | string);
    } catch (cause) {
      throw this.error(name, 'must be a Uint8Array or a hex string', cause);
    }
    if (bytes.length >= min && bytes.length <= max) return bytes;
    throw this.error(
      name,
      `must be ${min < max ? 'at most ' : ''}${max} bytes, not ${bytes.length}`,
    );
  }

  /** Lays the caller's data over a chip's factory contents. */
  seed(memory: Uint8Array): void {
    memory.set(this.bytes('data', 0, memory.length) ?? []);
  }

  /** The caller's cipher, held to its result length, or else `standIn`. */
  cipher(
    resultLength: number,
    standIn: (input: Uint8Array) => Uint8Array,
  ): (input: Uint8Array) => Uint8Array {
    const cipher = this.#take('cipher') ?? standIn;
    if (typeof cipher !== 'function') throw this.error('cipher', 'must be a function');
    return (input) => {
      const result: unknown = cipher(input);
      if (ArrayBuffer.isView(result) && result.byteLength === resultLength) {
        return toBytes(result as Uint8Array);
      }
      throw this.error('cipher', `must return ${resultLength} bytes`);
    };
  }

  refuseTheRest(): void {
    for (const [name, value] of Object.entries(this.#options)) {
      if (value !== undefined && !this.#taken.has(name)) {
        throw this.error(name, 'does not apply to this model');
      }
    }
  }
}
