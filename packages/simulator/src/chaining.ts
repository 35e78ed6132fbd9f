import { concatBytes } from '@acr3901/codec';

export interface Part {
  /** 00 whole, 01 first, 03 middle, 02 last, 10 "send the next". */
  mark: number;
  data: Uint8Array;
}

/** The longest APDU: a header, two extended lengths and 65,535 bytes. */
export const MAX_COMMAND = 65544;

/** The reader's side of a chained APDU, which works alike on both interfaces. */
export class Chaining {
  readonly #partSize: number;
  #command?: Uint8Array;
  #unsent?: Uint8Array;

  constructor(partSize: number) {
    this.#partSize = partSize;
  }

  async take(
    { mark, data }: Part,
    exchange: (apdu: Uint8Array) => Promise<Uint8Array | undefined>,
  ): Promise<Part | 'out of order' | 'mute'> {
    const [earlier, unsent] = [this.#command, this.#unsent];
    this.#command = this.#unsent = undefined;
    if (mark === 0x10) return unsent ? this.#give(unsent, 0x03, 0x02) : 'out of order';
    const start = mark <= 0x01 ? [] : earlier;
    if (mark > 0x03 || !start || start.length + data.length > MAX_COMMAND) return 'out of order';
    const command = concatBytes(start, data);
    if (mark & 1) {
      this.#command = command;
      return { mark: 0x10, data: new Uint8Array() };
    }
    const response = await exchange(command);
    return response ? this.#give(response, 0x01, 0x00) : 'mute';
  }

  #give(response: Uint8Array, ifMore: number, ifAll: number): Part {
    if (response.length <= this.#partSize + 2) return { mark: ifAll, data: response };
    this.#unsent = response.subarray(this.#partSize);
    return { mark: ifMore, data: response.subarray(0, this.#partSize) };
  }
}
