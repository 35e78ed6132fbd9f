import { checkInteger, encodeUtf8, toBytes, toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { SavedCard, SimulatedCard } from '../card.js';
import { Application, PIN_ATTEMPTS } from './application.js';
import { plainAtr } from './atr.js';
import { checkCount, defaultFiles, type IsoFile, saveFile } from './files.js';
import { Transmission } from './transmission.js';

/** How an ISO 7816-4 card differs from the default one. */
export interface IsoCardOptions {
  /** 1 by default. A T=0 card answers with 61xx and 6Cxx, and takes no extended APDU. */
  protocol?: 0 | 1;
  atr?: Uint8Array | string;
  /** As text; "1234" by default. Its reference is 0x80. */
  pin?: string;
  /** 3 by default, and at most. */
  attemptsLeft?: number;
  /**
   * Up to 65,536 files and records in all. By default `0101` with 1,024 bytes, `0102` with two
   * records, and `0103`, which needs the PIN.
   */
  files?: IsoFile[];
}

/**
 * An ISO 7816-4 card. It knows SELECT, READ and UPDATE BINARY, READ and UPDATE RECORD, VERIFY,
 * GET CHALLENGE and GET RESPONSE, and `80 EE` echoes its data. Its application,
 * `F0 41 43 52 33 39 30 31`, is also its master file.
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
  checkCount(files);
  const atr = toBytes(options.atr ?? plainAtr(protocol, 'SIMULATED'));
  const application = new Application(files, encodeUtf8(pin), attemptsLeft);
  const transmission = new Transmission((command) => application.process(command), { protocol });

  return {
    atr,
    exchange: (command) => transmission.exchange(command),
    reset() {
      transmission.reset();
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
