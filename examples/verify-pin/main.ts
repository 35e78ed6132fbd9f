// Verifies a PIN with no risk of blocking it: one try a run, and never the card's last.
import { pinState, verifyPin } from '@acr3901/iso7816';
import { askPin } from '../shared/ask-pin.js';
import { askForCard, hexNumber, run } from '../shared/run.js';

await run({
  parse: ([reference]) => hexNumber(reference, 2, "the PIN's reference"),
  async work(reader, reference, signal) {
    const card = await askForCard(reader, { signal });
    // Asking costs no attempt.
    const { attemptsLeft } = await pinState(card, { reference, signal });
    console.error(`Attempts left: ${attemptsLeft ?? 'the card does not say'}`);
    const pin = await askPin(signal);
    // Without `lastAttempt: true`, this refuses to send what could be the last attempt.
    await verifyPin(card, pin, { reference, signal });
    console.log('The PIN is right.');
  },
});
