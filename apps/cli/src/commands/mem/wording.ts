import { Acr3901Error, hasCode } from '@acr3901/types';

// A driver's remedy names its own options and methods. These say it for the command line.
const BY_REASON: Record<string, string> = {
  'needs-code': 'A hidden zone reads like a blank one: add --unlock or --code.',
  'needs-password': 'Supply --password, and --cipher where that is needed.',
};
const BY_OPTION: Record<string, string> = {
  consent: 'To go ahead, pass --yes.',
  lastAttempt: 'If you are sure of it, pass --last-attempt.',
  force: 'To go ahead regardless, pass --force.',
  counted: 'Pass --counted while that fuse is intact, and --no-counted after.',
  raw: 'If the card is to hold these very characters, pass --raw.',
};

export function remedyFor({
  reason = '',
  option = '',
}: {
  reason?: string;
  option?: string;
}): string {
  const subcommand = reason.startsWith('use-') && `See "mem ${reason.slice('use-'.length)}".`;
  return [subcommand, BY_REASON[reason], BY_OPTION[option]].filter(Boolean).join(' ');
}

/** The same error, with its remedy in the terms of the command line. */
export function withOwnRemedy(error: unknown): unknown {
  // Only a driver's refusals: a barred key has a `force` too, and a warning to go with it.
  if (!hasCode(error, 'INVALID_ARGUMENT', 'CONSENT_REQUIRED', 'VERIFY_FAILED')) return error;
  const remedy = remedyFor(error);
  if (!remedy) return error;
  return new Acr3901Error(error.code, error.problem, { ...error, cause: error.cause, remedy });
}
