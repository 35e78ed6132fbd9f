// What a status word means for a reading. Those from 9200 on are a GSM SIM's.

export const OK = 0x9000;
export const NOT_FOUND = 0x6a82;

/** No such file, record or data object. */
export const isNotFound = (sw: number): boolean => [NOT_FOUND, 0x6a83, 0x6a88, 0x9404].includes(sw);

/** It takes a PIN or some other step first, or it is blocked. */
const isDenied = (sw: number): boolean =>
  [0x6283, 0x6982, 0x6983, 0x6984, 0x6985, 0x9804, 0x9810, 0x9840].includes(sw);

/** "Not there" or "not allowed": the only answers that leave a field out. */
export const isUnavailable = (sw: number): boolean => isNotFound(sw) || isDenied(sw);

/** For an application that the card lists: it is gone or blocked, or its applet declines. */
export const isUnselectable = (sw: number): boolean =>
  isUnavailable(sw) || sw === 0x6a81 || sw === 0x6999;

/** The card does not know the class or the instruction. */
export const isUnknownCommand = (sw: number): boolean => sw >> 8 === 0x6d || sw >> 8 === 0x6e;

/** For a command that was a guess: cards have many more ways to say "not there" to those. */
export const isNotOffered = (sw: number): boolean =>
  isUnavailable(sw) ||
  isUnknownCommand(sw) ||
  [0x6700, 0x6981, 0x6986, 0x6999, 0x6a80, 0x6a81, 0x6a86, 0x6b00].includes(sw);

/** The card itself failed: corrupt data, an execution or memory error, or no diagnosis. */
export const isFault = (sw: number): boolean =>
  [0x64, 0x65, 0x66, 0x6f].includes(sw >> 8) || sw === 0x6281 || sw === 0x9240;
