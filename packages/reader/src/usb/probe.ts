import { Acr3901Error, hasCode } from '@acr3901/types';
import { startTimer } from '@acr3901-internal/async/timers';
import { ignore } from '../errors.js';
import type { DriverCall } from '../link/driver.js';
import type { Pipe } from './pipe.js';

const TRIES = 10;
const LONGEST_PAUSE = 1000;

export const silentReader = (): Acr3901Error =>
  new Acr3901Error('TIMEOUT', 'The reader does not answer.', {
    remedy: 'Unplug it and plug it in again.',
  });

/**
 * Sends the first command on a link. ACS readers may ignore their first commands, so it is repeated.
 * A late reply shows a reader that is slow and not deaf, which is left to work through the repeats.
 */
export async function probe<Answer>(
  pipe: Pipe,
  timeout: number,
  { timer, trace }: DriverCall,
  ask: (call: DriverCall) => Promise<Answer>,
): Promise<Answer> {
  const pause = Math.min(LONGEST_PAUSE, timeout / 4);
  // A repeat buys no more time; only a reply does.
  const call = { timer: { restartTimer: ignore }, trace };
  for (let tries = 1; ; tries++) {
    const repeat = startTimer(pause, () => pipe.abandon(silentReader()));
    const stopWatching = pipe.watchLateReplies((seq) => {
      // A link numbers its commands from 0, so anything else is left over from an earlier one.
      if (seq >= tries - 1) return;
      clearTimeout(repeat);
      timer.restartTimer();
    });
    try {
      return await ask(call);
    } catch (error) {
      if (tries === TRIES || !hasCode(error, 'TIMEOUT')) throw error;
    } finally {
      clearTimeout(repeat);
      stopWatching();
    }
  }
}
