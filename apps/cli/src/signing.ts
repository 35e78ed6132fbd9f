// What the commands that use a card's keys and PINs share.
import {
  type KeyName,
  SIGNING_TYPES,
  type SigningHash,
  type SigningType,
  type SignOptions,
} from '@acr3901/cards';
import type { Card } from '@acr3901/reader';
import { type Command, Option } from 'commander';
import type { Context } from './context.js';
import { checkDestination, checkRawOutput, overwriteOption } from './destination.js';
import { readBytes } from './files.js';
import { PIN, pinOption } from './pins.js';
import { withReader } from './readers.js';

export interface KeyFlags {
  key: KeyName;
  type?: SigningType;
}

export interface OutputFlags {
  out?: string;
  overwrite?: boolean;
}

export interface SignFlags extends OutputFlags {
  hash: SigningHash;
  digest?: boolean;
  raw?: boolean;
  pinFile?: string;
  lastAttempt?: boolean;
}

const LARGEST_INPUT = 2 ** 30;
/** Long enough for a signature under way to end. */
const POWER_OFF_TIME = 3000;

/** A choice that may be typed in either case, and without its hyphen. */
export function choice(
  flags: string,
  description: string,
  choices: string[],
  preset: string,
): Option {
  const option = new Option(flags, description).choices(choices).default(preset);
  const check = option.parseArg;
  const spell = (text: string): string => text.toUpperCase().replace(/^SHA(?=\d)/, 'SHA-');
  return option.argParser((text) => check?.(spell(text), preset));
}

export const keyOption = (description: string): Option =>
  new Option('--key <key>', description).choices(['authenticate', 'sign']);

export const typeOption = (): Option =>
  new Option(
    '--type <type>',
    'skip recognition, as for OpenPGP on a token that also has PIV',
  ).choices(SIGNING_TYPES);

export const lastAttemptOption = (name: string): Option =>
  new Option('--last-attempt', `allow an attempt at the ${name} that may be the last`);

export const addOutputOptions = (command: Command): Command =>
  command
    .option('--out <file>', 'save it here, not on the standard output')
    .addOption(overwriteOption());

export const addSignOptions = (command: Command): Command =>
  addOutputOptions(command)
    .addOption(choice('--hash <hash>', 'the digest', ['SHA-256', 'SHA-384', 'SHA-512'], 'SHA-256'))
    .option('--digest', 'the file holds the digest, as from "openssl dgst -binary"')
    .option('--raw', 'write an ECDSA signature as r and s, not as DER')
    .addOption(pinOption(PIN))
    .addOption(lastAttemptOption('PIN'));

/** Runs `work` on the card, then powers it off, after Ctrl-C too: some cards cannot log out. */
export function withCard<Result>(
  context: Context,
  work: (card: Card) => Promise<Result>,
): Promise<Result> {
  return withReader(context, async (reader) => {
    const card = await reader.connect({ signal: context.signal, memoryCard: true });
    return work(card).finally(() =>
      card.disconnect({ signal: AbortSignal.timeout(POWER_OFF_TIME) }).catch(() => {}),
    );
  });
}

/** Checks the destination, reads the input, and gives out what `sign` makes of it. */
export async function signFile(
  context: Context,
  file: string,
  flags: SignFlags,
  sign: (request: Omit<SignOptions, 'pin'>) => Promise<{ signature: Uint8Array }>,
): Promise<void> {
  const { hash, out, pinFile, lastAttempt, overwrite } = flags;
  const { signal, json } = context;
  const inputs = [file, pinFile];
  const destination =
    out === undefined ? undefined : await checkDestination(out, { overwrite, inputs });
  if (!destination && !json) checkRawOutput('pass --out FILE');
  const [source, what] = file === '-' ? [process.stdin, 'the standard input'] : [file, file];
  const bytes = await readBytes(source, what, { limit: LARGEST_INPUT, signal });
  const message = flags.digest ? { digest: bytes } : { data: bytes };
  const signed = await sign({
    ...message,
    hash,
    format: flags.raw ? 'raw' : 'der',
    lastAttempt,
    signal,
  });
  if (destination) await destination.write(signed.signature);
  else if (!json) process.stdout.write(signed.signature);
  context.result({ ...signed, hash, file: out }, out ? [`Saved the signature in ${out}.`] : []);
}

/** Checks the destination, and gives out as PEM what `read` finds. */
export async function exportPem(
  context: Context,
  { out, overwrite }: OutputFlags,
  read: (card: Card) => Promise<{ document: object; label: string; blocks: Uint8Array[] }>,
): Promise<void> {
  const destination = out === undefined ? undefined : await checkDestination(out, { overwrite });
  const { document, label, blocks } = await withCard(context, read);
  const pem = blocks.flatMap((der) => [
    `-----BEGIN ${label}-----`,
    ...(Buffer.from(der)
      .toString('base64')
      .match(/.{1,64}/g) ?? []),
    `-----END ${label}-----`,
  ]);
  await destination?.write(`${pem.join('\n')}\n`);
  const saved = `Saved the ${label.toLowerCase()}${blocks.length > 1 ? 's' : ''} in ${out}.`;
  context.result({ ...document, file: out }, out ? [saved] : pem);
}
