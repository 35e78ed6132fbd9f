import { GATT } from '@acr3901/types';

/** Type, length and checksum. */
const FRAME_OVERHEAD = 4;
const CIPHER_BLOCK = 16;
const READ_COMMAND = 5;
const STATUS_WORD = 2;

/** How many packets carry a payload, once it is framed, padded, encrypted and framed again. */
function packetsFor(payload: number): number {
  const sealed = Math.ceil((payload + FRAME_OVERHEAD) / CIPHER_BLOCK) * CIPHER_BLOCK;
  return Math.ceil((sealed + FRAME_OVERHEAD) / GATT.packetSize);
}

/** The Le at which a read moves the most bytes for each packet, its command's included. */
export function bestReadSize(): number {
  const yieldOf = (le: number): number =>
    le / (packetsFor(READ_COMMAND) + packetsFor(le + STATUS_WORD));
  let best = 1;
  for (let le = 2; le <= 256; le++) if (yieldOf(le) > yieldOf(best)) best = le;
  return best;
}
