// Verifies a PIN with no risk of blocking it: one try a run, and never the card's last.
import { createInterface } from 'node:readline';
import { pinState, verifyPin } from '@acr3901/iso7816';
import { askForCard, hexNumber, refuse, run } from '../shared/run.js';

/** Reads a line without showing it. An argument would stay in the shell's history. */
async function askPin(signal: AbortSignal): Promise<string> {
  const lines = createInterface({ input: process.stdin, terminal: process.stdin.isTTY, signal });
  lines.on('SIGINT', () => process.emit('SIGINT'));
  process.stderr.write('PIN: ');
  try {
    for await (const line of lines) return line;
    return '';
  } finally {
    lines.close();
    process.stderr.write('\n');
  }
}

await run({
  parse: ([reference]) => hexNumber(reference, 2, "the PIN's reference"),
  async work(reader, reference, signal) {
    const card = await askForCard(reader, { signal });
    // Asking costs no attempt.
    const { attemptsLeft } = await pinState(card, { reference, signal });
    console.error(`Attempts left: ${attemptsLeft ?? 'the card does not say'}`);
    const pin = (await askPin(signal)) || refuse('No PIN was given, so none was sent.');
    // Without `lastAttempt: true`, this refuses to send what could be the last attempt.
    await verifyPin(card, pin, { reference, signal });
    console.log('The PIN is right.');
  },
});
