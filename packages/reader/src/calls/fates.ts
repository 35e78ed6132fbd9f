/**
 * What a call cannot do without. `link`: only the reader. `card`: the same card in the slot.
 * `session`: the same power cycle of that card.
 */
export type Need = 'link' | 'card' | 'session';

/** Which calls are rejected at once. The others go on, over a new link if they must. */
export type Rejects = 'all' | 'thoseOnTheCard' | 'thoseOnTheSession' | 'none';

/**
 * What each upset does to the call that is running and to those queued behind it. A queued call
 * that is rejected has `outcomeUnknown: false`, and is never sent. For the running call it is true
 * once an APDU or an escape may have gone out.
 */
const FATES = {
  /** `DISCONNECTED`, as is every later call. */
  closed: { running: 'all', queued: 'all' },
  /** `DISCONNECTED`; the running call gets the fault behind it, if any. Later calls reconnect. */
  linkDropped: { running: 'all', queued: 'all' },
  /**
   * Connecting failed, or a reply is overdue on USB or for a call that was already aborted. The
   * `Reader`'s queued calls go on, over a new link if need be. The `Card` ends, and so do its calls.
   */
  callFailed: { running: 'all', queued: 'none' },
  /** `CARD_REMOVED`. */
  cardRemoved: { running: 'thoseOnTheCard', queued: 'thoseOnTheCard' },
  /** `CARD_REMOVED`. */
  readerSlept: { running: 'thoseOnTheSession', queued: 'thoseOnTheSession' },
  /** `CARD_REMOVED`. The running call is what ended the session, and has its own outcome. */
  sessionEnded: { running: 'none', queued: 'thoseOnTheSession' },
  /** In a transaction's own queue: the transaction's error, even when the link has dropped. */
  transactionEnded: { running: 'all', queued: 'all' },
} as const satisfies Record<string, { running: Rejects; queued: Rejects }>;

export type Fates = typeof FATES;
export type Upset = keyof Fates;

const NEEDS: Record<Rejects, Need[]> = {
  all: ['link', 'card', 'session'],
  thoseOnTheCard: ['card', 'session'],
  thoseOnTheSession: ['session'],
  none: [],
};

export function isRejected(upset: Upset, place: 'running' | 'queued', need: Need): boolean {
  return NEEDS[FATES[upset][place]].includes(need);
}
