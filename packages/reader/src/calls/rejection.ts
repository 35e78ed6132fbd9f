/**
 * What a call cannot do without. `link`: only the reader. `card`: the same card in the slot.
 * `session`: the same power cycle of that card.
 */
export type Requirement = 'link' | 'card' | 'session';

const ALL: Requirement[] = ['link', 'card', 'session'];

/**
 * For each kind of failure, the requirements whose calls are rejected at once: the running call,
 * and those queued behind it. The others go on, over a new link if they must. A queued call that is
 * rejected is never sent.
 */
const REJECTION_POLICY = {
  /** `DISCONNECTED`, as is every later call. */
  closed: { running: ALL, queued: ALL },
  /** `DISCONNECTED`; the running call gets the fault behind it, if any. Later calls reconnect. */
  linkDropped: { running: ALL, queued: ALL },
  /** Connecting failed, or a reply is overdue on USB or for a call that was already aborted. */
  callFailed: { running: ALL, queued: [] },
  /** `CARD_REMOVED`. */
  cardRemoved: { running: ['card', 'session'], queued: ['card', 'session'] },
  /** `CARD_REMOVED`. */
  readerSlept: { running: ['session'], queued: ['session'] },
  /** `CARD_REMOVED`. The running call is what ended the session, and has its own outcome. */
  sessionEnded: { running: [], queued: ['session'] },
  /** In a transaction's own queue: the transaction's error, even when the link has dropped. */
  transactionEnded: { running: ALL, queued: ALL },
  /** The running call is a transaction that was given up while it sent nothing. */
  transactionAbandoned: { running: [], queued: ALL },
} satisfies Record<string, Record<'running' | 'queued', Requirement[]>>;

export type FailureKind = keyof typeof REJECTION_POLICY;

export function isAffected(
  failure: FailureKind,
  place: 'running' | 'queued',
  requirement: Requirement,
): boolean {
  const affected: Requirement[] = REJECTION_POLICY[failure][place];
  return affected.includes(requirement);
}
