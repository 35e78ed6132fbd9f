import { type PivHash, type PivSlot, readPivCertificate, signWithPiv } from '@acr3901/cards/piv';
import { type Command, Option } from 'commander';
import type { Context } from '../context.js';
import { checkDestination } from '../destination.js';
import { usageError } from '../failure.js';
import { readBytes, readText, writeAtomically } from '../files.js';
import { onCard } from '../processor-card.js';
import { askHidden, hasTerminal } from '../prompts.js';
import { withReader } from '../readers.js';
import { withRemedies } from '../remedies.js';

interface Options {
  slot: PivSlot;
  out?: string;
  hash: PivHash;
  raw?: boolean;
  pinFile?: string;
  lastAttempt?: boolean;
}

const PIN_VARIABLE = 'ACR3901_CARD_PIN';
const LARGEST_INPUT = 2 ** 30;
/** Long enough for a signature under way to end. */
const POWER_OFF_TIME = 3000;
const REMEDIES = { lastAttempt: 'If you are sure of the PIN, pass --last-attempt.' };

async function readPin({ signal }: Context, { slot, pinFile }: Options): Promise<string> {
  if (slot === '9E') return '';
  // A stray space or line ending would cost an attempt.
  const given = pinFile ? await readText(pinFile, 'the PIN file') : process.env[PIN_VARIABLE];
  if (given || pinFile) return (given ?? '').trim();
  if (hasTerminal()) return (await askHidden('Enter the PIN (not shown): ', signal)).trim();
  throw usageError(
    `Give the PIN in ${PIN_VARIABLE} or with --pin-file, or run this in a terminal.`,
  );
}

async function sign(context: Context, file: string, options: Options): Promise<void> {
  const { slot, hash, out, pinFile = '', lastAttempt } = options;
  const { signal, json } = context;
  if (out !== undefined) await checkDestination(out, file, pinFile);
  else if (process.stdout.isTTY && !json) {
    throw usageError('Raw bytes could upset the terminal. Redirect them, or pass --out FILE.');
  }
  const [source, what] = file === '-' ? [process.stdin, 'the standard input'] : [file, file];
  const data = await readBytes(source, what, { limit: LARGEST_INPUT, signal });
  const pin = await readPin(context, options);
  const format = options.raw ? 'raw' : 'der';
  const signature = await withReader(context, (reader) =>
    onCard(reader, context, (card) =>
      withRemedies(REMEDIES, () =>
        signWithPiv(card, { slot, data, hash, pin, lastAttempt, format, signal }),
      )
        // After Ctrl-C too, or the next program would find the PIN verified.
        .finally(() =>
          card.disconnect({ signal: AbortSignal.timeout(POWER_OFF_TIME) }).catch(() => {}),
        ),
    ),
  );
  if (out !== undefined) await writeAtomically(out, signature);
  else if (!json) process.stdout.write(signature);
  context.result(
    { slot, hash, signature, file: out },
    out ? [`Saved the signature in ${out}.`] : [],
  );
}

async function certificate(context: Context, { slot, out }: Options): Promise<void> {
  if (out !== undefined) await checkDestination(out);
  const found = await withReader(context, (reader) =>
    onCard(reader, context, (card) => readPivCertificate(card, slot, { signal: context.signal })),
  );
  const base64 =
    Buffer.from(found.der)
      .toString('base64')
      .match(/.{1,64}/g) ?? [];
  const pem = ['-----BEGIN CERTIFICATE-----', ...base64, '-----END CERTIFICATE-----'];
  if (out !== undefined) await writeAtomically(out, `${pem.join('\n')}\n`);
  context.result({ ...found, file: out }, out ? [`Saved the certificate in ${out}.`] : pem);
}

/** A choice that may be typed in either case, and without its hyphen. */
function choice(flags: string, description: string, choices: string[], preset: string): Option {
  const option = new Option(flags, description).choices(choices).default(preset);
  const check = option.parseArg;
  const spell = (text: string): string => text.toUpperCase().replace(/^SHA(?=\d)/, 'SHA-');
  return option.argParser((text) => check?.(spell(text), preset));
}

const slotOption = (): Option =>
  choice(
    '--slot <slot>',
    'the key: log-in, signing, decryption or card',
    ['9A', '9C', '9D', '9E'],
    '9C',
  );

export function define(command: Command, context: Context): void {
  command.description('sign with a PIV card or token, and export its certificates');
  command
    .command('sign <file>')
    .description('sign a file, for "openssl dgst -verify"; - is the standard input')
    .addOption(slotOption())
    .addOption(choice('--hash <hash>', 'the digest', ['SHA-256', 'SHA-384', 'SHA-512'], 'SHA-256'))
    .option('--out <file>', 'save the signature here, not on the standard output')
    .option('--raw', 'write an ECDSA signature as r and s, not as DER')
    .option('--pin-file <file>', `read the PIN here, not from ${PIN_VARIABLE} or a prompt`)
    .option('--last-attempt', 'allow an attempt at the PIN that may be the last')
    .action((file: string, options: Options) => sign(context, file, options));
  command
    .command('certificate')
    .description("print a key's certificate as PEM")
    .addOption(slotOption())
    .option('--out <file>', 'save it here')
    .action((options: Options) => certificate(context, options));
}
