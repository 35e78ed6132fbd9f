import { decodeTextFile } from '@acr3901/codec';
import { Option } from 'commander';
import type { Context } from './context.js';
import { usageError } from './failure.js';
import { readBytes } from './files.js';
import { counted } from './output.js';
import { askHidden, hasTerminal } from './prompts.js';

const LARGEST_PIN_FILE = 1024;
const QUOTED = /^["'`\p{Pi}\p{Pf}„].*["'`\p{Pi}\p{Pf}]$/u;

/** A PIN or its like, and the ways to give it. None is an argument, which other users could see. */
export interface PinSource {
  name: string;
  flag: string;
  variable: string;
  /** Typed twice at the prompt, since a slip would be stored. */
  isNew?: boolean;
}

export const PIN: PinSource = { name: 'PIN', flag: '--pin-file', variable: 'ACR3901_CARD_PIN' };
export const PUK: PinSource = { name: 'PUK', flag: '--puk-file', variable: 'ACR3901_CARD_PUK' };
export const NEW_PIN: PinSource = {
  name: 'new PIN',
  flag: '--new-pin-file',
  variable: 'ACR3901_CARD_NEW_PIN',
  isNew: true,
};

/** `name` is the card's own for the code, such as PIN2. */
export type PinPrompt = (state?: { name?: string; attemptsLeft?: number }) => Promise<string>;

export const pinOption = ({ name, flag, variable }: PinSource): Option =>
  new Option(`${flag} <file>`, `read the ${name} here, not from ${variable} or a prompt`);

/** Whatever could be read in two ways is refused, since a wrong guess costs an attempt. */
function parsePin(text: string, origin: string, name: string): string {
  const pin = text.trim();
  const refuse = (problem: string): never => {
    throw usageError(`${origin} ${problem}. No ${name} was sent.`);
  };
  if (!pin) refuse('is empty');
  if (/[\r\n\u2028\u2029]/.test(pin)) refuse(`has several lines, and must hold only the ${name}`);
  if (/[\p{C}\ufffd]/u.test(pin)) refuse('holds an invisible character, or is not UTF-8');
  if (QUOTED.test(pin)) {
    refuse(`has quotes around the ${name}. Remove them, or type it at the prompt if they belong`);
  }
  return pin;
}

/** The value from `file` or the variable, if either is given. */
export async function suppliedPin(
  { name, variable }: PinSource,
  file?: string,
): Promise<string | undefined> {
  if (file === undefined) {
    const text = process.env[variable];
    return text ? parsePin(text, variable, name) : undefined;
  }
  const bytes = await readBytes(file, `the ${name} file ${file}`, { limit: LARGEST_PIN_FILE });
  return parsePin(decodeTextFile(bytes), `The ${name} file ${file}`, name);
}

/**
 * Call this before opening the reader. It gives the supplied value, or else a prompt that a library
 * calls once it knows the attempts left.
 */
export async function pinOrPrompt(
  { signal }: Context,
  source: PinSource,
  file?: string,
): Promise<string | PinPrompt> {
  const { name, flag, variable, isNew } = source;
  const supplied = await suppliedPin(source, file);
  if (supplied !== undefined) return supplied;
  if (!hasTerminal()) {
    throw usageError(`Give the ${name} in ${variable} or with ${flag}, or run this in a terminal.`);
  }
  const ask = async (question: string): Promise<string> =>
    (await askHidden(question, signal)).trim();
  return async ({ name: own = name, attemptsLeft } = {}) => {
    const left = attemptsLeft === undefined ? '' : `; ${counted(attemptsLeft, 'attempt')} left`;
    const pin = await ask(`Enter the ${own} (not shown${left}): `);
    if (!pin) throw usageError(`No ${name} was given, so none was sent.`);
    if (isNew && (await ask('Enter it again: ')) !== pin) {
      throw usageError(`The two entries differ. No ${name} was sent.`);
    }
    return pin;
  };
}

/** As `pinOrPrompt`, but it asks at once. */
export async function readPin(context: Context, source: PinSource, file?: string): Promise<string> {
  const pin = await pinOrPrompt(context, source, file);
  return typeof pin === 'string' ? pin : pin();
}
