import { type PivHash, type PivSlot, readPivCertificate, signWithPiv } from '@acr3901/cards/piv';
import { type Command, Option } from 'commander';
import type { Context } from '../context.js';
import { checkDestination, checkRawOutput, overwriteOption } from '../destination.js';
import { readBytes } from '../files.js';
import { PIN, pinOption, readPin } from '../pins.js';
import { onCard } from '../processor-card.js';
import { withReader } from '../readers.js';

interface Options {
  slot: PivSlot;
  out?: string;
  overwrite?: boolean;
  hash: PivHash;
  raw?: boolean;
  pinFile?: string;
  lastAttempt?: boolean;
}

const LARGEST_INPUT = 2 ** 30;
/** Long enough for a signature under way to end. */
const POWER_OFF_TIME = 3000;

async function sign(context: Context, file: string, options: Options): Promise<void> {
  const { slot, hash, out, pinFile, lastAttempt, overwrite } = options;
  const { signal, json } = context;
  const inputs = [file, pinFile];
  const destination =
    out === undefined ? undefined : await checkDestination(out, { overwrite, inputs });
  if (!destination && !json) checkRawOutput('pass --out FILE');
  const [source, what] = file === '-' ? [process.stdin, 'the standard input'] : [file, file];
  const data = await readBytes(source, what, { limit: LARGEST_INPUT, signal });
  const pin = slot === '9E' ? '' : await readPin(context, PIN, pinFile);
  const format = options.raw ? 'raw' : 'der';
  const signature = await withReader(context, (reader) =>
    onCard(reader, context, (card) =>
      signWithPiv(card, { slot, data, hash, pin, lastAttempt, format, signal })
        // After Ctrl-C too, or the next program would find the PIN verified.
        .finally(() =>
          card.disconnect({ signal: AbortSignal.timeout(POWER_OFF_TIME) }).catch(() => {}),
        ),
    ),
  );
  if (destination) await destination.write(signature);
  else if (!json) process.stdout.write(signature);
  context.result(
    { slot, hash, signature, file: out },
    out ? [`Saved the signature in ${out}.`] : [],
  );
}

async function certificate(context: Context, { slot, out, overwrite }: Options): Promise<void> {
  const destination = out === undefined ? undefined : await checkDestination(out, { overwrite });
  const found = await withReader(context, (reader) =>
    onCard(reader, context, (card) => readPivCertificate(card, slot, { signal: context.signal })),
  );
  const base64 =
    Buffer.from(found.der)
      .toString('base64')
      .match(/.{1,64}/g) ?? [];
  const pem = ['-----BEGIN CERTIFICATE-----', ...base64, '-----END CERTIFICATE-----'];
  await destination?.write(`${pem.join('\n')}\n`);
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
    .addOption(overwriteOption())
    .option('--raw', 'write an ECDSA signature as r and s, not as DER')
    .addOption(pinOption(PIN))
    .option('--last-attempt', 'allow an attempt at the PIN that may be the last')
    .action((file: string, options: Options) => sign(context, file, options));
  command
    .command('certificate')
    .description("print a key's certificate as PEM")
    .addOption(slotOption())
    .option('--out <file>', 'save it here')
    .addOption(overwriteOption())
    .action((options: Options) => certificate(context, options));
}
