import { type PivSlot, readPivCertificate, signWithPiv } from '@acr3901/cards';
import type { Command, Option } from 'commander';
import type { Context } from '../context.js';
import { PIN, pinOrPrompt } from '../pins.js';
import {
  addOutputOptions,
  addSignOptions,
  choice,
  exportPem,
  type OutputFlags,
  type SignFlags,
  signFile,
  withCard,
} from '../signing.js';

interface SlotFlag {
  slot: PivSlot;
}

function sign(context: Context, file: string, flags: SlotFlag & SignFlags): Promise<void> {
  const { slot } = flags;
  return signFile(context, file, flags, async (request) => {
    const pin = slot === '9E' ? undefined : await pinOrPrompt(context, PIN, flags.pinFile);
    const signature = await withCard(context, (card) =>
      signWithPiv(card, { ...request, slot, pin }),
    );
    return { slot, signature };
  });
}

function certificate(context: Context, flags: SlotFlag & OutputFlags): Promise<void> {
  return exportPem(context, flags, async (card) => {
    const document = await readPivCertificate(card, flags.slot, { signal: context.signal });
    return { document, label: 'CERTIFICATE', blocks: [document.der] };
  });
}

const slotOption = (): Option =>
  choice(
    '--slot <slot>',
    'the key: log-in, signing, decryption or card',
    ['9A', '9C', '9D', '9E'],
    '9C',
  );

export function define(command: Command, context: Context): void {
  command.description('use any slot of a PIV card or token');
  addSignOptions(command.command('sign <file>').addOption(slotOption()))
    .description('sign a file, for "openssl dgst -verify"; - is the standard input')
    .action((file: string, flags: SlotFlag & SignFlags) => sign(context, file, flags));
  addOutputOptions(command.command('certificate').addOption(slotOption()))
    .description("print a key's certificate as PEM")
    .action((flags: SlotFlag & OutputFlags) => certificate(context, flags));
}
