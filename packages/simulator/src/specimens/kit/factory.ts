import type { ParsedApdu } from '@acr3901/iso7816';
import type { FileSystem } from '../../iso/file-system.js';
import {
  type Answer,
  type TransmissionOptions,
  UNKNOWN_INSTRUCTION,
} from '../../iso/transmission.js';
import type { Validator } from '../../validator.js';

/** A specimen's chip: what it answers, and what it remembers. */
export interface Applet extends TransmissionOptions {
  atr: Uint8Array | string;
  process(command: ParsedApdu): Answer;
  /** Forgets what a power cycle clears. */
  reset(): void;
  /** The live bytes that commands change and that outlast a power cycle. */
  cells?: Record<string, Uint8Array>;
  /** More such bytes, which are saved only if they differ from how the card was made. */
  sparseCells?: Record<string, Uint8Array>;
  /** Of a tachograph card. */
  drive?(days: number): void;
}

/** How to make the specimens of one type. */
export interface SpecimenFactory<Fields, Options> {
  /** The fields that the caller need not give. Which there are can depend on those given. */
  defaults(given: Fields, options: Options): Fields;
  build(fields: Validator<Fields>, options: Validator<Options>): Applet;
}

/** The `precheck` of a card that knows only these classes. */
export const classes =
  (...known: number[]) =>
  ({ cla }: ParsedApdu): number | undefined =>
    known.includes(cla) ? undefined : 0x6e00;

/** The commands of a card that only selects and reads. */
export function readOnly(files: FileSystem): Pick<Applet, 'process' | 'reset' | 'precheck'> {
  return {
    precheck: classes(0x00),
    reset: () => files.reset(),
    process(command) {
      if (command.ins === 0xa4) return files.select(command);
      return command.ins === 0xb0 ? files.read(command) : UNKNOWN_INSTRUCTION;
    },
  };
}

/** The holder that the specimens share. */
export const HOLDER = { surname: 'SPECIMEN', birthDate: '1990-03-15' };
export const VALIDITY = { issueDate: '2025-03-15', expiryDate: '2045-03-14' };
