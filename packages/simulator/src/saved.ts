import { checkInteger, toBytes, toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { SavedCard, SimulatedCard } from './card.js';
import { restoreCard } from './catalogue.js';
import type { Device, Settings } from './device.js';

const FORMAT = 'acr3901-simulator';
const VERSION = 1;

/** What a simulated reader and its card keep without power, as plain JSON. */
export interface SavedSimulator {
  format: 'acr3901-simulator';
  version: number;
  reader: Record<string, string | number>;
  card: SavedCard | null;
}

function refuse(fault: string): never {
  throw new Acr3901Error('INVALID_ARGUMENT', fault);
}

/** Checks settings that come from options or from a saved state. */
export function checkSettings(
  given: Omit<Settings, 'masterKey'> & { masterKey: Uint8Array | string },
): Settings {
  const { firmware, serial } = given;
  if (typeof firmware !== 'string' || firmware.length > 20)
    refuse('firmware must be a short text.');
  if (typeof serial !== 'string' || !/^\d{6}$/.test(serial)) refuse('serial must be six digits.');
  const masterKey = toBytes(given.masterKey ?? '');
  if (masterKey.length !== 16) refuse(`masterKey must have 16 bytes, not ${masterKey.length}.`);
  return {
    firmware,
    serial,
    masterKey,
    failedAttempts: checkInteger('failedAttempts', given.failedAttempts, 0, 255),
    attemptLimit: checkInteger('attemptLimit', given.attemptLimit, 1, 255),
    sleepOption: checkInteger('sleepOption', given.sleepOption, 0, 4),
    txLevel: checkInteger('txLevel', given.txLevel, 0, 3),
    battery: checkInteger('battery', given.battery, 0, 255),
  };
}

export function save({ settings, card }: Device): SavedSimulator {
  if (card && !card.save) {
    throw new Acr3901Error(
      'UNSUPPORTED',
      'This card has no save method, so it cannot be saved. Remove it first.',
    );
  }
  const reader = { ...settings, masterKey: toHex(settings.masterKey) };
  return { format: FORMAT, version: VERSION, reader, card: card?.save?.() ?? null };
}

export function load(
  saved: SavedSimulator,
  restoreOther?: (saved: SavedCard) => SimulatedCard,
): { settings: Settings; card?: SimulatedCard } {
  if (saved?.format !== FORMAT) refuse('This is not a saved simulator.');
  if (saved.version !== VERSION) {
    refuse(
      `The saved simulator has format version ${JSON.stringify(saved.version)}; this release reads ${VERSION}.`,
    );
  }
  if (!saved.reader || saved.card === undefined)
    refuse('The saved simulator lacks its reader or card.');
  const settings = checkSettings(saved.reader as unknown as Settings);
  return {
    settings,
    card: saved.card === null ? undefined : restoreCard(saved.card, restoreOther),
  };
}
