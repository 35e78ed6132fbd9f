import { checkInteger, concatBytes, toBytes, toHex, xorChecksum } from '@acr3901/codec';
import { type ParsedApdu, parseApdu } from '@acr3901/iso7816';
import { Acr3901Error } from '@acr3901/types';
import type { SavedCard, SimulatedCard } from '../card.js';
import { ascii } from '../device.js';
import { type Answer, Application, PIN_ATTEMPTS } from './application.js';
import { defaultFiles, type IsoFile, saveFile, storeFile } from './files.js';

export interface IsoCardOptions {
  /** 1 by default. A T=0 card answers with 61xx and 6Cxx, and takes no extended APDU. */
  protocol?: 0 | 1;
  atr?: Uint8Array | string;
  /** As text; "1234" by default. Its reference is 0x80. */
  pin?: string;
  attemptsLeft?: number;
  files?: IsoFile[];
}

function defaultAtr(protocol: number): Uint8Array {
  const historical = ascii('SIMULATED');
  if (protocol === 0) return concatBytes([0x3b, historical.length], historical);
  const checked = concatBytes([0x90 | historical.length, 0x96, 0x81, 0x31, 0xfe, 0x45], historical);
  return concatBytes([0x3b], checked, [xorChecksum(checked)]);
}

/**
 * An ISO 7816-4 card with files, records, a PIN and GET CHALLENGE. `80 EE` echoes its data.
 * @example new SimulatedReader({ card: isoCard({ protocol: 0 }) })
 */
export function isoCard(options: IsoCardOptions = {}): Required<SimulatedCard> {
  const {
    protocol = 1,
    pin = '1234',
    attemptsLeft = PIN_ATTEMPTS,
    files = defaultFiles(),
  } = options;
  checkInteger('protocol', protocol, 0, 1);
  checkInteger('attemptsLeft', attemptsLeft, 0, PIN_ATTEMPTS);
  if (typeof pin !== 'string' || !Array.isArray(files)) {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      'An ISO card takes its pin as text and its files as a list.',
    );
  }
  const atr = toBytes(options.atr ?? defaultAtr(protocol));
  const application = new Application(files.map(storeFile), ascii(pin), attemptsLeft);
  /** What GET RESPONSE can fetch. Any other command discards it. */
  let held: Required<Answer> | undefined;

  /** Gives up to `count` bytes now and announces the rest. */
  function give(data: Uint8Array, sw: number, count: number): Answer {
    if (data.length <= count) return { data, sw };
    held = { data: data.subarray(count), sw };
    return {
      data: data.subarray(0, count),
      sw: 0x6100 | (held.data.length > 255 ? 0 : held.data.length),
    };
  }

  function respond(command: ParsedApdu): Answer {
    const waiting = held;
    held = undefined;
    if (protocol === 0 && command.extended) return { sw: 0x6700 };
    const fetching = command.ins === 0xc0;
    const { sw, data } = fetching ? (waiting ?? { sw: 0x6985 }) : application.process(command);
    const { le = 0 } = command;
    if (!data?.length) return { sw };
    if (protocol === 1) return give(data, sw, le);
    // Under T=0 a command's data flows one way, and its length must be known beforehand.
    if (command.data.length > 0 || !le) return give(data, sw, 0);
    if (le === data.length || (le < data.length && (fetching || data.length > 256)))
      return give(data, sw, le);
    held = fetching ? waiting : undefined;
    return { sw: 0x6c00 | (data.length & 0xff) };
  }

  return {
    atr,
    exchange(bytes) {
      let command: ParsedApdu;
      try {
        command = parseApdu(bytes);
      } catch {
        return Uint8Array.of(0x67, 0x00);
      }
      const { data = [], sw } = respond(command);
      return concatBytes(data, [sw >> 8, sw]);
    },
    reset() {
      held = undefined;
      application.reset();
    },
    save: (): SavedCard => ({
      model: protocol === 1 ? 'iso' : 'iso-t0',
      atr: toHex(atr),
      pin,
      attemptsLeft: application.attemptsLeft,
      files: application.files.map(saveFile),
    }),
  };
}

export function restoreIsoCard(saved: SavedCard): Required<SimulatedCard> {
  // A missing field must not turn into a default: that would hide a damaged file.
  const missing = ['atr', 'pin', 'attemptsLeft', 'files'].find(
    (field) => saved[field] === undefined || saved[field] === null,
  );
  if (missing) throw new Acr3901Error('INVALID_ARGUMENT', `The saved card has no ${missing}.`);
  return isoCard({ ...(saved as IsoCardOptions), protocol: saved.model === 'iso' ? 1 : 0 });
}
