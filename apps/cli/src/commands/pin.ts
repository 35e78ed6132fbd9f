import { changePin, unblockPin } from '@acr3901/cards';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { NEW_PIN, PIN, type PinSource, PUK, pinOption, pinOrPrompt } from '../pins.js';
import { type KeyFlags, keyOption, lastAttemptOption, typeOption, withCard } from '../signing.js';

interface Flags extends Partial<KeyFlags> {
  pinFile?: string;
  pukFile?: string;
  newPinFile?: string;
  lastAttempt?: boolean;
}

async function change(context: Context, flags: Flags): Promise<void> {
  const { key, type, lastAttempt } = flags;
  const pin = await pinOrPrompt(context, PIN, flags.pinFile);
  const newPin = await pinOrPrompt(context, NEW_PIN, flags.newPinFile);
  const options = { key, type, pin, newPin, lastAttempt, signal: context.signal };
  await withCard(context, (card) => changePin(card, options));
  context.result({ changed: true, key }, ['The PIN is changed.']);
}

async function unblock(context: Context, flags: Flags): Promise<void> {
  const { key, type, lastAttempt } = flags;
  const puk = await pinOrPrompt(context, PUK, flags.pukFile);
  const newPin = await pinOrPrompt(context, NEW_PIN, flags.newPinFile);
  const options = { key, type, puk, newPin, lastAttempt, signal: context.signal };
  await withCard(context, (card) => unblockPin(card, options));
  context.result({ unblocked: true, key }, ['The new PIN is set, with all its attempts.']);
}

export function define(command: Command, context: Context): void {
  const subcommand = (name: string, description: string, code: PinSource): Command =>
    command
      .command(name)
      .description(description)
      .addOption(keyOption('on an Estonian card: authenticate for PIN1, sign for PIN2'))
      .addOption(typeOption())
      .addOption(pinOption(code))
      .addOption(pinOption(NEW_PIN))
      .addOption(lastAttemptOption(code.name));
  command.description('change or unblock the PIN of a Belgian, Estonian, PIV or OpenPGP card');
  subcommand('change', 'replace the PIN', PIN).action((flags: Flags) => change(context, flags));
  subcommand('unblock', "set a new PIN with the PUK, or an OpenPGP card's reset code", PUK).action(
    (flags: Flags) => unblock(context, flags),
  );
}
