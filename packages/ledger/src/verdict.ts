/**
 * How the latest attempt with a key ended on a reader. Only `worked` and `unanswered` allow
 * another. A second attempt in a row with no answer gives `unanswered-twice`, unless the key has
 * worked there. `unreadable` stands for a record that is damaged, or comes from a later release.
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

export const isVerdict = (value: unknown): value is Verdict =>
  typeof value === 'string' && Object.keys(OBJECTIONS).includes(value);

/** Why a key with this verdict must not be tried, if it must not. */
export const objectionTo = (verdict: Verdict | undefined): string | undefined =>
  verdict && OBJECTIONS[verdict];

/** The verdict to store while an attempt is under way, in case nothing more is heard of it. */
export function pendingVerdict(before: Verdict | undefined, isProven: boolean): Verdict {
  if (before === 'unanswered' && !isProven) return 'unanswered-twice';
  return before === undefined || before === 'worked' ? 'unanswered' : before;
}
