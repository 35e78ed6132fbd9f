import { openSigner } from '@acr3901/cards';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { PIN, pinOrPrompt } from '../pins.js';
import {
  addSignOptions,
  type KeyFlags,
  keyOption,
  type SignFlags,
  signFile,
  typeOption,
  withCard,
} from '../signing.js';

export function define(command: Command, context: Context): void {
  command
    .description('sign a file with a Belgian, Estonian, PIV or OpenPGP card')
    .argument('<file>', 'what to sign; - is the standard input')
    .addOption(keyOption('the key to sign with').default('sign'))
    .addOption(typeOption());
  addSignOptions(command).action((file: string, flags: KeyFlags & SignFlags) =>
    signFile(context, file, flags, async (request) => {
      const { key, type } = flags;
      const pin = await pinOrPrompt(context, PIN, flags.pinFile);
      return withCard(context, async (card) => {
        const signer = await openSigner(card, { key, type, signal: context.signal });
        const { certificate, publicKey } = signer;
        const signature = await signer.sign({ ...request, pin });
        return { type: signer.type, key, signature, certificate, publicKey };
      });
    }),
  );
}
