// A library's remedy names its own options and methods. These say it for the command line.

const BY_REASON: Record<string, string> = {
  'another-reader':
    'Wake your own reader. If this one is yours, name it once with --reader ble:NAME.',
  'factory-key':
    'Use USB, give the reader a key of your own (see "acr3901 key --help"), or accept that risk with --factory-key.',
  'key-barred':
    'Give the right key, or if you are sure of this one, put --force before the command.',
  'memory-card': 'For a memory card, start with "acr3901 mem info".',
  'needs-code': 'A hidden zone reads like a blank one: add --unlock or --code.',
  'needs-password': 'Supply --password, and --cipher where that is needed.',
  'wrong-model': 'Check --card: a wrong model can destroy data.',
  'pin-not-changed': 'Change it with "acr3901 pin change", and then sign.',
};

const BY_OPTION: Record<string, string> = {
  allowInsecure: 'If you trust the network, pass --allow-insecure.',
  consent: 'To go ahead, pass --yes.',
  counted: 'Pass --counted while that fuse is intact, and --no-counted after.',
  force: 'To go ahead regardless, pass --force.',
  format: "If the script has ACS's format, pass --format acs.",
  key: 'Pass --key authenticate for PIN1, or --key sign for PIN2.',
  lastAttempt: 'If you are sure of it, pass --last-attempt.',
  raw: 'If the card is to hold these very characters, pass --raw.',
  type: 'If it is one of those with a new chip, name it with --type.',
  unchecked: 'To send it anyway, pass --unchecked.',
};

interface Refusal {
  code?: string;
  reason?: string;
  option?: string;
}

/** What to do about an error at the command line, or nothing if its own remedy will do. */
export function remedyFor({ code, reason = '', option = '' }: Refusal): string {
  // Forcing a key can lock the reader, so it is never offered as lightly as `mem --force`.
  if (code === 'AUTH_FAILED') return BY_REASON[reason] ?? '';
  const subcommand = reason.startsWith('use-') && `See "mem ${reason.slice('use-'.length)}".`;
  return [subcommand, BY_REASON[reason], BY_OPTION[option]].filter(Boolean).join(' ');
}
