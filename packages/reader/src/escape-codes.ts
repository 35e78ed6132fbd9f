/** The first byte of each control command that needs more care than being passed on. */
export const ESCAPE = {
  randomNumber: 0x03,
  rewriteKey: 0x07,
  bluetoothAddress: 0x0e,
  keyChallenge: 0x0f,
} as const;
