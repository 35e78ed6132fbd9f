import type { Guest } from './guest.js';

export const GET_CHALLENGE = 'apdu 00 84 00 00 08';
/** Eight random bytes, and success. */
export const CHALLENGE = /^([0-9A-F]{2}\s){8}90 00/m;

const TIMEOUT = 15_000;
/** Far more than an emulated processor on a busy machine stalls for, and far less than a freeze. */
const SLACK = 5000;
/**
 * Under bluetoothd the kernel waits for the reader to advertise. noble asks the controller at once,
 * and an emulated one, unlike a real one, gives up at once.
 */
const CODES = { bluez: 'TIMEOUT', bare: 'DISCONNECTED' };

/** Makes the reader vanish for good between scan and connection. `sound` is the verdict. */
export async function vanishingReader(guest: Guest, machine: keyof typeof CODES) {
  const result = JSON.parse(await guest.succeed(`node $guest/vanish.js ${TIMEOUT}`));
  const { vanished, code, took, longestStall } = result;
  const sound =
    vanished && code === CODES[machine] && took < TIMEOUT + SLACK && longestStall < SLACK;
  return { ...result, sound };
}
