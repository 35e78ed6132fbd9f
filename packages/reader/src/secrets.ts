/** PIN commands, authentication, key import, deciphering, and envelopes that may hold any of them. */
const SECRET_INS = [
  0x20, 0x21, 0x24, 0x25, 0x26, 0x28, 0x2a, 0x2c, 0x2d, 0x82, 0x86, 0x87, 0xc2, 0xc3, 0xd8, 0xda,
  0xdb,
];

/** By memory card type, the pseudo-APDUs that cannot touch a code, password or key. */
const PUBLIC_INS: Record<number, number[]> = {
  1: [0xb0, 0xd0],
  2: [0xb0, 0xb1, 0xd0, 0xd1],
  3: [0xb0, 0xb1, 0xb2, 0xb4, 0xd0, 0xd1, 0xd2],
  4: [0xb0, 0xd0],
  5: [0xb0, 0xb2, 0xd0, 0xd1],
  6: [0xb0, 0xb2, 0xd0, 0xd1],
};

/** On type 05 the code is ordinary memory from here on. */
const SLE4428_CODE = 0x3fe;

/** Judges, for one card session, which APDUs or their answers may hold a secret. */
export class SecretSpotter {
  #memoryCardType = 0;
  #previous = false;

  isSecret(command: Uint8Array, marked: boolean): boolean {
    const secret = this.#judge(command) || marked;
    if (marked) this.#previous = true;
    return secret;
  }

  #judge(command: Uint8Array): boolean {
    const [cla, ins, p1, p2, length, first] = command;
    if (cla !== 0xff) {
      // GET RESPONSE fetches the answer to the command before it.
      if (ins !== 0xc0) this.#previous = SECRET_INS.includes(ins);
      return this.#previous;
    }
    if (ins === 0xa4) this.#memoryCardType = first;
    if (ins === 0xa4 || ins === 0x01) return false;
    const type = this.#memoryCardType;
    const reachesCode =
      type === 5 && ins !== 0xb2 && 256 * p1 + p2 + (length || 256) > SLE4428_CODE;
    return reachesCode || !PUBLIC_INS[type]?.includes(ins);
  }
}
