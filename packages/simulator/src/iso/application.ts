import { concatBytes, equalBytes, fromHex, randomBytes } from '@acr3901/codec';
import { encodeTlv, type ParsedApdu, type TlvInput } from '@acr3901/iso7816';
import type { StoredFile } from './files.js';
import { type Answer, OK } from './transmission.js';

export const PIN_ATTEMPTS = 3;
const PIN_REFERENCE = 0x80;
const AID = 'F0 41 43 52 33 39 30 31';

/** The commands of the ISO 7816-4 card, whatever the transmission protocol. */
export class Application {
  readonly files: StoredFile[];
  readonly pin: Uint8Array;
  attemptsLeft: number;
  #selected?: StoredFile;
  #verified = false;

  constructor(files: StoredFile[], pin: Uint8Array, attemptsLeft: number) {
    this.files = files;
    this.pin = pin;
    this.attemptsLeft = attemptsLeft;
  }

  reset(): void {
    this.#selected = undefined;
    this.#verified = false;
  }

  process(command: ParsedApdu): Answer {
    const { cla, ins, data, le } = command;
    if (cla === 0x80) return ins === 0xee ? { sw: OK, data } : { sw: 0x6d00 };
    if (cla !== 0x00) return { sw: 0x6e00 };
    switch (ins) {
      case 0xa4:
        return this.#select(command);
      case 0xb0:
      case 0xd6:
        return this.#binary(command);
      case 0xb2:
      case 0xdc:
        return this.#record(command);
      case 0x20:
        return this.#verify(command);
      case 0x84:
        return le ? { sw: OK, data: randomBytes(le) } : { sw: 0x6700 };
      default:
        return { sw: 0x6d00 };
    }
  }

  #select({ p1, p2, data }: ParsedApdu): Answer {
    if (![0x00, 0x02, 0x04, 0x08].includes(p1)) return { sw: 0x6a86 };
    const id = data.length === 2 ? 256 * data[0] + data[1] : undefined;
    const file = p1 === 0x04 ? undefined : this.files.find((candidate) => candidate.id === id);
    const aid = fromHex(AID);
    const isRoot =
      p1 === 0x04
        ? equalBytes(aid.subarray(0, data.length), data)
        : id === 0x3f00 || data.length === 0;
    if (!file && !isRoot) return { sw: 0x6a82 };
    this.#selected = file;
    if ((p2 & 0x0c) === 0x0c) return { sw: OK };

    const size = (file?.data ?? concatBytes(...(file?.records ?? []))).length;
    const children: TlvInput[] = file
      ? [
          { tag: 0x80, value: Uint8Array.of(size >> 8, size) },
          { tag: 0x82, value: file.data ? '01' : '04' },
          { tag: 0x83, value: data },
        ]
      : [
          { tag: 0x82, value: '38' },
          { tag: 0x83, value: '3F00' },
          { tag: 0x84, value: aid },
        ];
    return { sw: OK, data: encodeTlv([{ tag: p2 & 0x04 ? 0x62 : 0x6f, children }]) };
  }

  /** The file that a command works on, or the status that refuses it. */
  #access(sfi: number): StoredFile | number {
    const file = sfi ? this.files.find(({ id }) => (id & 0x1f) === sfi) : this.#selected;
    if (!file) return sfi ? 0x6a82 : 0x6986;
    this.#selected = file;
    return file.needsPin && !this.#verified ? 0x6982 : file;
  }

  #binary({ ins, p1, p2, data, le }: ParsedApdu): Answer {
    const file = this.#access(p1 & 0x80 ? p1 & 0x1f : 0);
    if (typeof file === 'number') return { sw: file };
    if (!file.data) return { sw: 0x6981 };
    const offset = p1 & 0x80 ? p2 : 256 * p1 + p2;
    if (offset >= file.data.length) return { sw: 0x6b00 };
    if (ins === 0xd6) {
      if (offset + data.length > file.data.length) return { sw: 0x6a84 };
      file.data.set(data, offset);
      return { sw: OK };
    }
    if (!le) return { sw: 0x6700 };
    const read = file.data.slice(offset, offset + le);
    // An Le of zeros means "all there is", so falling short of it is no warning.
    return { sw: read.length < le && le !== 256 && le !== 65536 ? 0x6282 : OK, data: read };
  }

  #record({ ins, p1, p2, data }: ParsedApdu): Answer {
    if ((p2 & 7) !== 4) return { sw: 0x6a86 };
    const file = this.#access(p2 >> 3);
    if (typeof file === 'number') return { sw: file };
    if (!file.records) return { sw: 0x6981 };
    if (!file.records[p1 - 1]) return { sw: 0x6a83 };
    if (ins === 0xb2) return { sw: OK, data: file.records[p1 - 1] };
    file.records[p1 - 1] = data;
    return { sw: OK };
  }

  #verify({ p2, data }: ParsedApdu): Answer {
    if (p2 !== PIN_REFERENCE) return { sw: 0x6a88 };
    if (this.attemptsLeft === 0) return { sw: 0x6983 };
    if (data.length > 0) {
      this.#verified = equalBytes(
        data.filter((byte) => byte !== 0xff),
        this.pin,
      );
      this.attemptsLeft = this.#verified ? PIN_ATTEMPTS : this.attemptsLeft - 1;
    }
    return { sw: this.#verified ? OK : 0x63c0 | this.attemptsLeft };
  }
}
