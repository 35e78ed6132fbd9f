// Runs in the guest: connects to a reader that vanishes once the scan has heard it, and prints the
// error, the time that the call took, and the longest time for which timers did not fire.
import { execSync } from 'node:child_process';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';

/** An endpoint that has heard its reader listens this long for a second one. */
const RIVAL_TIME = 1500;
const timeout = Number(process.argv[2]);

let vanished = false;
let lastTick;
let longestStall = 0;
function tick() {
  if (vanished) longestStall = Math.max(longestStall, performance.now() - lastTick);
  lastTick = performance.now();
}

const { setTimeout } = globalThis;
globalThis.setTimeout = (callback, delay) => {
  if (delay === RIVAL_TIME && !vanished) {
    execSync('. /project/test/system/guest/devices.sh && vanish');
    tick();
    vanished = true;
  }
  return setTimeout(callback, delay);
};

const ticking = setInterval(tick, 100);
const start = performance.now();
const { code, message } = await bluetoothEndpoint({ scanTime: timeout })
  .connect({ timeout })
  .catch((error) => error);
tick();
clearInterval(ticking);
console.log(
  JSON.stringify({ vanished, code, message, took: performance.now() - start, longestStall }),
);
