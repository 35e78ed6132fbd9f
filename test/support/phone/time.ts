import { onTestFinished } from 'vitest';
import { Clock } from '../virtual-clock.js';

/** For one test, time jumps to the next timer whenever nothing else is left to run. */
export function hurry() {
  const clock = new Clock();
  const uninstall = clock.install();
  let turn = setImmediate(function step() {
    clock.step(false);
    turn = setImmediate(step);
  });
  onTestFinished(() => {
    clearImmediate(turn);
    uninstall();
  });
  return clock;
}
