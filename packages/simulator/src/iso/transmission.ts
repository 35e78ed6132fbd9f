import { concatBytes } from '@acr3901/codec';
import { type ParsedApdu, parseApdu } from '@acr3901/iso7816';

export interface Answer {
  sw: number;
  data?: Uint8Array;
}

export const OK = 0x9000;
export const UNKNOWN_INSTRUCTION: Answer = { sw: 0x6d00 };
export const NOT_FOUND: Answer = { sw: 0x6a82 };

/** How a card hands over its answers. */
export interface TransmissionOptions {
  protocol: 0 | 1;
  /** On T=1, the most that a command without Le gets at once. 0 by default. */
  impliedLe?: number;
  /** SW1 for "there is more to fetch". 0x61 by default. */
  more?: number;
  /** The status that refuses a command before anything else sees it, GET RESPONSE included. */
  precheck?(command: ParsedApdu): number | undefined;
}

/** What lies between a card's commands and its contacts: 61xx, 6Cxx and GET RESPONSE. */
export class Transmission {
  readonly #process: (command: ParsedApdu) => Answer;
  readonly #options: TransmissionOptions;
  /** What GET RESPONSE can fetch. Any other command discards it. */
  #held?: Required<Answer>;

  constructor(process: (command: ParsedApdu) => Answer, options: TransmissionOptions) {
    this.#process = process;
    this.#options = options;
  }

  reset(): void {
    this.#held = undefined;
  }

  exchange(bytes: Uint8Array): Uint8Array {
    let command: ParsedApdu;
    try {
      command = parseApdu(bytes);
    } catch {
      return Uint8Array.of(0x67, 0x00);
    }
    const { data = [], sw } = this.#respond(command);
    return concatBytes(data, [sw >> 8, sw]);
  }

  #respond(command: ParsedApdu): Answer {
    const { protocol, impliedLe = 0, precheck } = this.#options;
    const waiting = this.#held;
    this.#held = undefined;
    const refusal = protocol === 0 && command.extended ? 0x6700 : precheck?.(command);
    if (refusal) return { sw: refusal };
    const fetching = command.ins === 0xc0;
    const { sw, data } = fetching ? (waiting ?? { sw: 0x6985 }) : this.#process(command);
    const { le } = command;
    if (!data?.length) return { sw };
    if (protocol === 1) return this.#give(data, sw, le ?? impliedLe);
    // Under T=0 a command's data flows one way, and its length must be known beforehand.
    if (command.data.length > 0 || !le) return this.#give(data, sw, 0);
    if (le === data.length || (le < data.length && (fetching || data.length > 256)))
      return this.#give(data, sw, le);
    this.#held = fetching ? waiting : undefined;
    return { sw: 0x6c00 | (data.length & 0xff) };
  }

  /** Gives up to `count` bytes now and announces the rest. */
  #give(data: Uint8Array, sw: number, count: number): Answer {
    if (data.length <= count) return { data, sw };
    const rest = data.subarray(count);
    this.#held = { data: rest, sw };
    return {
      data: data.subarray(0, count),
      sw: ((this.#options.more ?? 0x61) << 8) | (rest.length > 255 ? 0 : rest.length),
    };
  }
}
