import { Acr3901Error, hasCode } from '@acr3901/types';
import { startTimer } from '@acr3901-internal/async/timers';
import type { Card } from './api/card.js';
import type { ConnectOptions, Reader } from './api/reader.js';
import { Job } from './calls/job.js';
import { ignore } from './errors.js';
import type { Connection } from './link/connection.js';

/** Tries to connect, and again whenever a card may have come. Other calls go on in between. */
export function waitForCard(
  reader: Reader,
  { queue, settings }: Connection,
  options: ConnectOptions,
): Promise<Card> {
  const timeout = options.timeout ?? settings.timeout;
  const job = new Job<Card>({ requires: 'link', timeout, signal: options.signal });
  return queue.addConcurrent(job, async () => {
    const cancel = new AbortController();
    const attempt = { ...options, timeout: settings.timeout, signal: cancel.signal };
    const timer = startTimer(timeout, () => job.cancel(noneInserted(timeout)));
    let wake = ignore;
    // A link that ends without ending this call must be made again, or no event would come.
    const stops = (['cardInserted', 'disconnected'] as const).map((name) =>
      reader.on(name, () => wake()),
    );
    job.onCancel(() => {
      cancel.abort();
      wake();
    });
    try {
      for (;;) {
        const woken = new Promise<void>((resolve) => {
          wake = resolve;
        });
        try {
          return await reader.connect(attempt);
        } catch (error) {
          if (!hasCode(error, 'NO_CARD')) throw error;
        }
        await woken;
      }
    } finally {
      clearTimeout(timer);
      for (const stop of stops) stop();
    }
  });
}

const noneInserted = (ms: number): Acr3901Error =>
  new Acr3901Error('TIMEOUT', `No card was inserted within ${ms} ms.`, {
    reason: 'no-card',
    remedy: 'Insert one, or allow a longer timeout.',
  });
