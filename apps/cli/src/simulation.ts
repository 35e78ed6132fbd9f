import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { defaultMasterKey } from '@acr3901/auth';
import { type Ledger, memoryLedger } from '@acr3901/keys';
import { fileLedger, lockFile } from '@acr3901/keys/node';
import {
  CARD_NAMES,
  createCard,
  type SavedSimulator,
  type SimulatedCard,
  SimulatedReader,
} from '@acr3901/simulator';
import {
  Acr3901Error,
  type BluetoothEndpoint,
  type Endpoint,
  type GattLink,
  hasCode,
} from '@acr3901/types';
import type { Context } from './context.js';
import { parseFrom, usageError } from './failure.js';
import { MAX_TEXT, readText, writeAtomically } from './files.js';

/** Enough for a row of short commands. One that runs until it is stopped is not waited out. */
const LONGEST_WAIT = 10_000;

const isBuiltIn = (name: string): boolean =>
  CARD_NAMES.some((known) => known.toLowerCase() === name);

async function newCard(given = 'iso'): Promise<SimulatedCard | undefined> {
  const name = given.toLowerCase();
  if (name === 'none') return undefined;
  if (isBuiltIn(name)) return createCard(name);
  // The specimens weigh more than the rest of the simulator, so they are loaded on demand.
  const { createSpecimen, SPECIMEN_TYPES } = await import('@acr3901/simulator/specimens');
  const type = SPECIMEN_TYPES.find((known) => known === name);
  if (type) return createSpecimen(type);
  const names = [...CARD_NAMES, ...SPECIMEN_TYPES, 'none'].join(', ');
  throw usageError(`There is no simulated card "${given}". Choose from ${names}.`);
}

async function restore(text: string, file: string, cardName?: string): Promise<SimulatedReader> {
  const source = `The simulator state ${file}`;
  const saved = parseFrom(source, (): SavedSimulator => {
    try {
      return JSON.parse(text);
    } catch (error) {
      // The parser's own message would quote the file, which holds a key.
      throw new Error(`It is not valid JSON${/ at position \d+/.exec(`${error}`) ?? ''}.`);
    }
  });
  const model = saved?.card?.model;
  const held = typeof model === 'string' ? model : 'none';
  const restoreCard =
    held === 'none' || isBuiltIn(held.toLowerCase())
      ? undefined
      : (await import('@acr3901/simulator/specimens')).restoreSpecimen;
  const simulator = parseFrom(source, () => SimulatedReader.restore(saved, { restoreCard }));
  if (cardName === undefined || cardName.toLowerCase() === held.toLowerCase()) return simulator;
  throw usageError(
    `${file} holds the card ${held}, not ${cardName}. Use --reader sim:${held}, or another state file.`,
  );
}

/** The simulator answers without leaving the microtask queue, which would shut out Ctrl-C. */
function interruptible(simulator: SimulatedReader): BluetoothEndpoint {
  return {
    simulated: true,
    async connect(options) {
      const link = await simulator.connect(options);
      return { ...link, write: (packet) => nextTurn().then(() => link.write(packet)) };
    },
  };
}

type Work<Result> = (
  endpoint: Endpoint<GattLink>,
  ledger: Ledger,
  simulator: SimulatedReader,
) => Promise<Result>;

/** Keeps the state in the file even if the work fails. */
async function withState<Result>(
  cardName: string | undefined,
  file: string,
  force: boolean | undefined,
  work: Work<Result>,
): Promise<Result> {
  const read = async (): Promise<string> =>
    existsSync(file) ? readText(file, 'the simulator state') : '';
  let text = await read();
  // An empty file, as mktemp leaves it, has nothing to lose.
  const isNew = !text.trim();
  const simulator = isNew
    ? new SimulatedReader({ card: await newCard(cardName) })
    : await restore(text, file, cardName);
  const store = async (): Promise<void> => {
    // A command that was suspended for minutes has lost its turn.
    if ((await read()) !== text) {
      throw new Acr3901Error(
        'UNAVAILABLE',
        `${file} was changed by something else meanwhile, so this command's state was not saved.`,
      );
    }
    const next = `${JSON.stringify(simulator.save(), null, 2)}\n`;
    if (Buffer.byteLength(next) > MAX_TEXT) {
      throw usageError(
        `The simulator state would pass the limit of 4 MB, so ${file} is unchanged.`,
      );
    }
    text = next;
    await writeAtomically(file, text);
  };
  // Once beforehand, so that a path that cannot be written fails before anything is done.
  await store();
  const ledger = fileLedger({ scope: `sim:${await realpath(file)}`, force });
  if (isNew) await ledger.forgetReader(simulator.id);
  try {
    return await work(interruptible(simulator), ledger, simulator);
  } finally {
    await store();
  }
}

/** Runs `work` on a simulated reader. Commands that share a state file take turns. */
export async function withSimulator<Result>(
  cardName: string | undefined,
  { options: { simState, force }, signal }: Context,
  work: Work<Result>,
): Promise<Result> {
  if (!simState) {
    const simulator = new SimulatedReader({ card: await newCard(cardName) });
    const ledger = memoryLedger();
    // It is new, so it has the factory key.
    await ledger.record(simulator.id, defaultMasterKey(), 'worked');
    return work(interruptible(simulator), ledger, simulator);
  }
  const unlock = await lockFile(simState, { signal, timeout: LONGEST_WAIT }).catch((cause) => {
    if (!hasCode(cause, 'TIMEOUT')) throw cause;
    throw new Acr3901Error('UNAVAILABLE', `Another command is using ${simState}.`, {
      cause,
      remedy: 'Stop that one first, or give this one another state file.',
    });
  });
  return withState(cardName, simState, force, work).finally(unlock);
}
