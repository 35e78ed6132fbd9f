import { concatBytes } from '@acr3901/codec';

/** The longest short APDU. The simulated ISO card answers it with the same data. */
export const COMMAND: Uint8Array = concatBytes(
  [0x80, 0xee, 0, 0, 255],
  new Uint8Array(255).fill(0x5a),
  [0],
);
