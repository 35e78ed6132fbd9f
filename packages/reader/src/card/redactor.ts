import { toHex } from '@acr3901/codec';
import type { Secrecy } from '../trace.js';

/** VERIFY, CHANGE REFERENCE DATA, DISABLE and ENABLE VERIFICATION, and RESET RETRY COUNTER. */
const PIN_INS = [0x20, 0x21, 0x24, 0x25, 0x26, 0x28, 0x2c, 0x2d];
/** The pseudo-APDUs that present and change a memory card's code. */
const CODE_INS = [0x20, 0xd2];

/** The instructions whose data or answer may hold a PIN, a key, or a means to guess at one. */
const SECRET_INS = [
  PIN_INS,
  [0x2a, 0x2b], // PERFORM SECURITY OPERATION, which deciphers
  [0x2e, 0x2f], // PERFORM BIOMETRIC OPERATION
  [0x82], // EXTERNAL AUTHENTICATE
  [0x86, 0x87], // GENERAL AUTHENTICATE
  [0x88, 0x89], // INTERNAL AUTHENTICATE, which a SIM answers with session keys
  [0xc2, 0xc3], // ENVELOPE, which may hold any of these
  [0xd8], // PUT KEY
  [0xda, 0xdb], // PUT DATA, which imports keys
  [0xfe, 0xff], // Key import and a new management key, on PIV tokens
];

/** The same in a proprietary class: GlobalPlatform's INITIALIZE UPDATE and STORE DATA. */
const SECRET_PROPRIETARY_INS = [0x50, 0xe2];

/** By memory card type, the pseudo-APDUs that cannot touch a code, password or key. */
const PUBLIC_INS: Record<number, number[]> = {
  1: [0xb0, 0xd0],
  2: [0xb0, 0xb1, 0xd0, 0xd1],
  3: [0xb0, 0xb1, 0xb2, 0xb4, 0xd0, 0xd1, 0xd2],
  4: [0xb0, 0xd0],
  5: [0xb0, 0xb2, 0xd0, 0xd1],
  6: [0xb0, 0xb2, 0xd0, 0xd1],
};

const HEADER_AND_LENGTH = 5;
const LONGEST_PIN = 16;
const READER_CLASS = 0xff;
const GET_RESPONSE = 0xc0;
const SELECT_CARD_TYPE = 0xa4;
const SELECT_PAGE_SIZE = 0x01;
const READ_PROTECTION_BITS = 0xb2;
/** On this type the code is ordinary memory, from this address on. */
const SLE4428 = { type: 5, code: 0x3fe };

function isSecretApdu([cla, ins]: Uint8Array): boolean {
  const proprietary = cla >= 0x80 && SECRET_PROPRIETARY_INS.includes(ins);
  return proprietary || SECRET_INS.some((family) => family.includes(ins));
}

function isSecretPseudoApdu([, ins, p1, p2, length]: Uint8Array, type: number): boolean {
  if (ins === SELECT_CARD_TYPE || ins === SELECT_PAGE_SIZE) return false;
  const end = 256 * p1 + p2 + (length || 256);
  const reachesCode = type === SLE4428.type && ins !== READ_PROTECTION_BITS && end > SLE4428.code;
  return reachesCode || !PUBLIC_INS[type]?.includes(ins);
}

/** ASCII digits with their padding, or an ISO 9564 block of format 2. */
const isPinShaped = (bytes: Uint8Array): boolean =>
  bytes.length <= LONGEST_PIN && /^((3\d){4,}(FF|00)*|2[4-C]\d{4,}F+)$/.test(toHex(bytes));

/** A PIN that was typed by itself, or behind a mistyped header. */
const isStrayPin = (command: Uint8Array): boolean =>
  command[0] !== READER_CLASS &&
  [0, HEADER_AND_LENGTH - 1, HEADER_AND_LENGTH].some((at) => isPinShaped(command.subarray(at)));

/** What a trace may show of a command whose data is hidden. */
export const visibleHeader = (command: Uint8Array): Uint8Array =>
  command.subarray(0, isPinShaped(command) ? 0 : 4);

/** Classifies, for one card session, which APDUs or their answers a trace must hide. */
export class Redactor {
  #memoryCardType = 0;
  /** Of the command whose answer a GET RESPONSE would fetch. */
  #last: Secrecy = 'public';

  /** Whether a command presents or changes a PIN, an unblocking key or a memory card's code. */
  carriesPin(command: Uint8Array): boolean {
    const [cla, ins] = command;
    if (command.length <= HEADER_AND_LENGTH) return false;
    if (cla !== READER_CLASS) return PIN_INS.includes(ins);
    // On an AT88SC153, D2 writes a user zone.
    return CODE_INS.includes(ins) && isSecretPseudoApdu(command, this.#memoryCardType);
  }

  /** Takes each command in the order of sending. `isMarkedSecret`: its caller passed `secret`. */
  classify(command: Uint8Array, isMarkedSecret: boolean): Secrecy {
    const otherwise = isMarkedSecret ? 'personal' : 'public';
    if (command[0] === READER_CLASS) {
      if (command[1] === SELECT_CARD_TYPE) this.#memoryCardType = command[5];
      return isSecretPseudoApdu(command, this.#memoryCardType) ? 'secret' : otherwise;
    }
    if (command[1] !== GET_RESPONSE || this.#last === 'public') {
      this.#last = isSecretApdu(command) || isStrayPin(command) ? 'secret' : otherwise;
    }
    return this.#last;
  }
}
