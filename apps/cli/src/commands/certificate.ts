import { openSigner } from '@acr3901/cards';
import { type Command, Option } from 'commander';
import type { Context } from '../context.js';
import {
  addOutputOptions,
  exportPem,
  type KeyFlags,
  keyOption,
  type OutputFlags,
  typeOption,
} from '../signing.js';

interface Flags extends KeyFlags, OutputFlags {
  chain?: boolean;
  publicKey?: boolean;
}

export function define(command: Command, context: Context): void {
  command
    .description("print the certificate of a card's key as PEM, with no PIN")
    .addOption(keyOption('whose certificate').default('sign'))
    .addOption(typeOption())
    .option('--chain', "add the issuer's certificate, if the card holds it")
    .addOption(new Option('--public-key', 'print the public key alone').conflicts('chain'));
  addOutputOptions(command).action((flags: Flags) =>
    exportPem(context, flags, async (card) => {
      const { signal } = context;
      const signer = await openSigner(card, { key: flags.key, type: flags.type, signal });
      const { type, key, certificate, publicKey } = signer;
      const chain = flags.chain ? await signer.readChain({ signal }) : undefined;
      const document = { type, key, certificate, publicKey, chain };
      if (certificate && !flags.publicKey)
        return { document, label: 'CERTIFICATE', blocks: chain ?? [certificate] };
      if (!flags.publicKey) context.note('This key has no certificate, so here is its public key.');
      return { document, label: 'PUBLIC KEY', blocks: [publicKey] };
    }),
  );
}
