import { equalBytes, fromHex } from '@acr3901/codec';
import { usageError } from '../../failure.js';
import { askHidden, hasTerminal } from '../../prompts.js';

/** A code or key that a command needs, and the ways to give it. */
export interface Secret {
  /** One per value. Several values share the flag or variable, one after the other. */
  names: string[];
  /** Bytes in each value. */
  length: number;
  flag: string;
  variable: string;
  given?: string;
  /** Typed twice at the prompt, since a slip would be stored for good. */
  isNew?: boolean;
}

export const CODE_VARIABLE = 'ACR3901_CARD_CODE';

function parse(text: string, what: string, length: number): Uint8Array {
  let bytes: Uint8Array;
  try {
    bytes = fromHex(text);
  } catch (cause) {
    throw usageError(`The ${what} is not hex. Nothing was sent to the card.`, cause);
  }
  if (bytes.length === length) return bytes;
  throw usageError(
    `The ${what} must be ${length} bytes, not ${bytes.length}. Nothing was sent to the card.`,
  );
}

/** The values from the flag or the variable. Throws if there are none and nobody can be asked. */
export function suppliedValues({
  names,
  length,
  flag,
  variable,
  given,
}: Secret): Uint8Array[] | undefined {
  const text = given ?? (process.env[variable] || undefined);
  if (text === undefined) {
    if (hasTerminal()) return undefined;
    throw usageError(`Give the ${names.join(' and ')} in ${variable} or with ${flag} HEX.`);
  }
  const bytes = parse(text, names.join(' followed by '), names.length * length);
  return names.map((_, i) => bytes.slice(i * length, (i + 1) * length));
}

export async function promptValues(
  { names, length, isNew }: Secret,
  signal: AbortSignal,
): Promise<Uint8Array[]> {
  const values: Uint8Array[] = [];
  for (const name of names) {
    const ask = async (question: string): Promise<Uint8Array> =>
      parse(await askHidden(question, signal), name, length);
    const value = await ask(`Enter the ${name} (${length} bytes in hex, not shown): `);
    if (isNew && !equalBytes(await ask('Enter it again: '), value)) {
      throw usageError('The two entries differ. Nothing was sent to the card.');
    }
    values.push(value);
  }
  return values;
}
