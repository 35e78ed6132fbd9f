import { equalBytes, fromHex, randomBytes } from '@acr3901/codec';
import type { ParsedApdu } from '@acr3901/iso7816';
import { startsWith } from '../bytes.js';
import { type File, FileSystem } from './file-system.js';
import { type IsoFile, loadFile } from './files.js';
import { type Answer, OK } from './transmission.js';

export const PIN_ATTEMPTS = 3;
const PIN_REFERENCE = 0x80;
const AID = 'F0 41 43 52 33 39 30 31';

/** The commands of the ISO 7816-4 card, whatever the transmission protocol. */
export class Application {
  readonly files: File[];
  readonly pin: Uint8Array;
  attemptsLeft: number;
  readonly #fileSystem: FileSystem;
  #verified = false;

  constructor(files: IsoFile[], pin: Uint8Array, attemptsLeft: number) {
    this.files = files.map((each) => loadFile(each, () => !this.#verified));
    this.#fileSystem = new FileSystem({ name: AID, children: this.files });
    this.pin = pin;
    this.attemptsLeft = attemptsLeft;
  }

  reset(): void {
    this.#fileSystem.reset();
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
        return this.#fileSystem.read(command);
      case 0xd6:
        return this.#fileSystem.update(command);
      case 0xb2:
      case 0xdc:
        return this.#fileSystem.record(command);
      case 0x20:
        return this.#verify(command);
      case 0x84:
        return le ? { sw: OK, data: randomBytes(le) } : { sw: 0x6700 };
      default:
        return { sw: 0x6d00 };
    }
  }

  #select(command: ParsedApdu): Answer {
    const { p1, data } = command;
    if (![0x00, 0x02, 0x04, 0x08].includes(p1)) return { sw: 0x6a86 };
    const aid = fromHex(AID);
    const isPartialName = p1 === 0x04 && startsWith(aid, data);
    return this.#fileSystem.select(isPartialName ? { ...command, data: aid } : command);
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
