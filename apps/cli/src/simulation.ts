import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import type { Endpoint, GattLink } from '@acr3901/types';
import { parseFrom, usageError } from './failure.js';
import { readText, writeAtomically } from './files.js';
import { type KeyLedger, StoredLedger, THROWAWAY_LEDGER } from './keys/ledger.js';

async function load(
  cardName: string | undefined,
  stateFile: string | undefined,
): Promise<{ simulator: SimulatedReader; isNew: boolean }> {
  const card = cardName?.toLowerCase() === 'none' ? undefined : createCard(cardName ?? 'iso');
  // An empty file, as mktemp leaves it, has nothing to lose.
  const text =
    stateFile && existsSync(stateFile) ? await readText(stateFile, 'the simulator state') : '';
  if (!text.trim()) return { simulator: new SimulatedReader({ card }), isNew: true };

  const simulator = parseFrom(`The simulator state ${stateFile}`, () => {
    let saved: Parameters<typeof SimulatedReader.restore>[0];
    try {
      saved = JSON.parse(text);
    } catch (error) {
      // The parser's own message would quote the file, which holds a key.
      throw new Error(`It is not valid JSON${/ at position \d+/.exec(`${error}`) ?? ''}.`);
    }
    return SimulatedReader.restore(saved);
  });
  const [held, wanted] = [simulator.card, card].map((each) => each?.save?.().model ?? 'none');
  if (cardName === undefined || held === wanted) return { simulator, isNew: false };
  throw usageError(
    `${stateFile} holds the card ${held}, not ${wanted}. Use --reader sim:${held}, or another state file.`,
  );
}

/** The simulator answers without leaving the microtask queue, which would shut out Ctrl-C. */
function interruptible(simulator: SimulatedReader): Endpoint<GattLink> {
  return {
    async connect(options) {
      const link = await simulator.connect(options);
      return { ...link, write: (packet) => link.write(packet).then(() => nextTurn()) };
    },
  };
}

/** Runs `work` on a simulated reader, and keeps its state in the file even if the work fails. */
export async function withSimulator<Result>(
  cardName: string | undefined,
  stateFile: string | undefined,
  work: (endpoint: Endpoint<GattLink>, ledger: KeyLedger) => Promise<Result>,
): Promise<Result> {
  const { simulator, isNew } = await load(cardName, stateFile);
  const store = async (): Promise<void> => {
    if (stateFile)
      await writeAtomically(stateFile, `${JSON.stringify(simulator.save(), null, 2)}\n`);
  };
  // Once beforehand, so that a path that cannot be written fails before anything is done.
  await store();
  const ledger = stateFile
    ? new StoredLedger(`sim:${await realpath(stateFile)}`)
    : THROWAWAY_LEDGER;
  if (isNew) await ledger.forget(simulator.id);
  try {
    return await work(interruptible(simulator), ledger);
  } finally {
    await store();
  }
}
