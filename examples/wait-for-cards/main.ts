// Prints the ATR of each card that is put in, until Ctrl-C or until COUNT cards have come.
import { setTimeout as sleep } from 'node:timers/promises';
import { toHex } from '@acr3901/codec';
import { hasCode } from '@acr3901/types';
import { refuse, run } from '../shared/run.js';

await run({
  parse: ([count = 'Infinity']) =>
    /^([1-9]\d*|Infinity)$/.test(count) ? Number(count) : refuse('Give a number of cards.'),
  async work(reader, count, signal) {
    for (let seen = 1; seen <= count; seen++) {
      console.error('Insert a card.');
      try {
        const card = await reader.waitForCard({ signal, timeout: Infinity });
        console.log(toHex(card.atr, ' '));
      } catch (error) {
        // A mute or snatched card is no reason to stop. A reader that has gone is.
        if (!hasCode(error, 'NO_CARD', 'CARD_REMOVED', 'READER_ERROR')) throw error;
        console.error(error.message);
      }
      if (seen === count) return;
      console.error('Take the card out.');
      await cardGone();
    }

    async function cardGone(): Promise<void> {
      let gone = false;
      const stop = reader.on('cardRemoved', () => {
        gone = true;
      });
      // The event catches a quick swap. Asking as well restores a lost link, on which none comes.
      while (!gone && (await reader.presence({ signal })) !== 'absent') {
        await sleep(500, undefined, { signal });
      }
      stop();
    }
  },
});
