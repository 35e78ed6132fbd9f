import { Acr3901Error } from '@acr3901/types';

const FORMAT = 'acr3901-key-verdict';
const VERSION = 1;

/**
 * How the latest attempt with a key ended on a reader. Only `worked` and `unanswered` allow another.
 * `unreadable` stands for a record that is damaged, or comes from a later release.
 */
export type Verdict =
  'worked' | 'unanswered' | 'unanswered-twice' | 'failed' | 'replaced' | 'unreadable';

const OBJECTIONS: Record<Verdict, string | undefined> = {
  worked: undefined,
  unanswered: undefined,
  'unanswered-twice': 'The last two attempts with this key got no answer, and may have failed',
  failed: 'This key has already failed on this reader',
  replaced: 'This key was replaced on this reader',
  unreadable: 'The record of this key on this reader is damaged, or is from a later release',
};

export const encodeVerdict = (verdict: Verdict): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, verdict })}\n`;

export function decodeVerdict(text: string): Verdict {
  try {
    const { format, version, verdict } = JSON.parse(text);
    const isKnown = Object.keys(OBJECTIONS).includes(verdict);
    return format === FORMAT && version === VERSION && isKnown ? verdict : 'unreadable';
  } catch {
    return 'unreadable';
  }
}

/** Throws if a key with this verdict must not be tried. */
export function checkVerdict(verdict: Verdict | undefined): void {
  const objection = verdict && OBJECTIONS[verdict];
  if (!objection) return;
  throw new Acr3901Error(
    'AUTH_FAILED',
    `${objection}, so it was not tried. A few wrong keys lock a reader for good.`,
    {
      reason: 'key-barred',
      option: 'force',
      remedy: 'Give the right key, or if you are sure of this one, give the ledger `force: true`.',
    },
  );
}

/** The verdict to store while an attempt is under way, in case nothing more is heard of it. */
export function pendingVerdict(before: Verdict | undefined): Verdict {
  if (before === undefined || before === 'worked') return 'unanswered';
  return before === 'unanswered' ? 'unanswered-twice' : before;
}
