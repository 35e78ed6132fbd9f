import type { Guest } from './guest.js';

export const GET_CHALLENGE = 'apdu 00 84 00 00 08';
/** Eight random bytes, and success. */
export const CHALLENGE = /^([0-9A-F]{2} ){8}\s*90 ?00/m;

const TIMEOUT = 15_000;
/** Far more than an emulated processor on a busy machine stalls for, and far less than a freeze. */
const SLACK = 5000;

/** Makes the reader vanish between the scan and the connection. Nothing can follow it in a guest. */
export async function vanishingReader(guest: Guest) {
  const result = JSON.parse(await guest.succeed(`node $guest/vanish.js ${TIMEOUT}`));
  return {
    ...result,
    inTime: Math.abs(result.took - TIMEOUT) < SLACK,
    timersFired: result.longestStall < SLACK,
  };
}

export const FAILS_BY_TIMEOUT = {
  vanished: true,
  code: 'TIMEOUT',
  inTime: true,
  timersFired: true,
};
