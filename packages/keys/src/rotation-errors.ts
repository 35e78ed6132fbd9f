import { Acr3901Error } from '@acr3901/types';

const ONE_AT_A_TIME =
  'Each wrong key spends one of a few attempts, so stop at the one that works. The third needs force.';

/** How a rotation can fail once the reader is open. Each is the `reason` of its error. */
const FAILURES = {
  'rewrite-unsent': { fact: 'The key was not changed.' },
  'rewrite-refused': {
    fact: 'The key was not changed.',
    remedy: "Check that oldKey is the reader's current key.",
  },
  'rewrite-unanswered': {
    fact: 'The outcome is unknown: the reader may have the old key or the new one.',
    remedy: `Keep the backup. Switch the reader off and on, and try its keys in the order new, old, chained. ${ONE_AT_A_TIME}`,
    outcomeUnknown: true,
  },
  'new-key-refused': {
    fact: 'The reader accepted the rewrite and then refused the new key, so the outcome is unknown.',
    remedy: `Keep the backup. Switch the reader off and on, and try its keys in the order chained, new, old. ${ONE_AT_A_TIME}`,
    outcomeUnknown: true,
  },
  'new-key-unproven': {
    fact: 'The reader accepted the new key, but it is not proven yet.',
    remedy: 'Keep the backup until the new key has opened the reader over Bluetooth.',
  },
};

type RotationFailure = keyof typeof FAILURES;

/** `cause`, with its code and details, and what it means for the key. */
export function rotationError(reason: RotationFailure, cause: unknown): Acr3901Error {
  const { fact, ...details } = FAILURES[reason];
  const known = cause instanceof Acr3901Error ? cause : undefined;
  // Once a rewrite is sent, the cause's own remedy, such as to try again, may be harmful.
  const happened = reason === 'rewrite-unsent' ? known?.message : known?.problem;
  return new Acr3901Error(
    known?.code ?? 'DISCONNECTED',
    `${happened ?? `Unexpected failure: ${cause}.`} ${fact}`,
    { readerCode: known?.readerCode, outcomeUnknown: false, ...details, reason, cause },
  );
}
