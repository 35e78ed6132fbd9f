import type { Secrecy } from '../trace.js';

/** The instructions whose data or answer may hold a PIN, a key, or a means to guess at one. */
const SECRET_INS = [
  [0x20, 0x21], // VERIFY
  [0x24, 0x25], // CHANGE REFERENCE DATA
  [0x26, 0x28], // DISABLE and ENABLE VERIFICATION REQUIREMENT
  [0x2a, 0x2b], // PERFORM SECURITY OPERATION, which deciphers
  [0x2c, 0x2d], // RESET RETRY COUNTER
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

/** Judges, for one card session, which APDUs or their answers may hold a secret. */
export class SecretSpotter {
  #memoryCardType = 0;
  /** Of the command whose answer a GET RESPONSE would fetch. */
  #answerIsSecret = false;

  /** Takes each command in the order of sending. `marked`: its caller says that it is secret. */
  judge(command: Uint8Array, marked: boolean): Secrecy {
    if (command[0] === READER_CLASS) {
      if (command[1] === SELECT_CARD_TYPE) this.#memoryCardType = command[5];
      return marked || isSecretPseudoApdu(command, this.#memoryCardType) ? 'secret' : 'public';
    }
    const secret = command[1] === GET_RESPONSE ? this.#answerIsSecret : isSecretApdu(command);
    this.#answerIsSecret = marked || secret;
    return this.#answerIsSecret ? 'secret' : 'public';
  }
}
