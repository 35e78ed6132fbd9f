// Prints the ATR of each card that is put in, until Ctrl-C or until COUNT cards have come.
import { toHex } from '@acr3901/codec';
import { watchCards } from '@acr3901/reader';
import { refuse, runWithOpener } from '../shared/run.js';

await runWithOpener({
  parse: ([count = 'Infinity']) =>
    /^([1-9]\d*|Infinity)$/.test(count) ? Number(count) : refuse('Give a number of cards.'),
  async work(open, count, signal) {
    // It opens the reader again whenever the link is lost.
    const watch = watchCards(open, { read: (card) => toHex(card.atr, ' '), signal });
    watch.subscribe(({ link, card, error }) => {
      if (link === 'connecting' && error) console.error(error.message);
      if (card === 'absent') console.error('Insert a card.');
    });
    let seen = 0;
    for await (const { data, error } of watch) {
      if (error) console.error(error.message);
      else console.log(data);
      if (++seen === count) break;
      console.error('Take the card out.');
    }
  },
});
