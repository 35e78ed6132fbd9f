import type { Card, TraceEvent } from '@acr3901/reader';

/** An echo command whose data no other has, so that its runs and its reply can be told. */
export interface Apdu {
  bytes: Uint8Array;
  data: Uint8Array;
  handle: Card;
  runs: Run[];
}

/** One command, as a card got it. */
export interface Run {
  hex: string;
  apdu?: Apdu;
  atr: string;
  /** Differs for each power cycle of each card. */
  cycle: number;
  response: Uint8Array;
}

/** One call of the API. */
export interface Call {
  name: string;
  apdus: Apdu[];
  signal?: AbortSignal;
  settled?: boolean;
  failed?: boolean;
  error?: unknown;
  /** Whether one of its APDUs had run by the time that it failed. */
  ranBefore?: boolean;
  /** An APDU that must not run at all if this call fails. */
  mustNotRun?: Apdu;
  /** The result, if it is not this call's own. */
  wrong?: string;
}

/** The frame with which a reader refuses a proof. */
const REFUSAL = 'F1 02 00 08';

/** What was asked and what the cards ran. Only the handshakes and notifications come from the trace. */
export class Records {
  readonly calls: Call[] = [];
  readonly runs: Run[] = [];
  /** By hex, with Le and without. */
  readonly apdus = new Map<string, Apdu>();
  readonly transactions: Apdu[][] = [];
  /** How often the program has learnt that the card is out of reach: by removal, link loss or close. */
  losses = 0;
  notifications = 0;
  inHandshake = false;
  /** Since the last one that was answered. */
  unansweredProofs = 0;
  proofAfterRefusal = false;
  #isRefused = false;

  follow({ layer, direction, summary, hex }: TraceEvent): void {
    if (summary === 'challenge' || summary === 'proof reply')
      this.inHandshake = direction === 'out';
    if (layer === 'status' && summary !== 'battery') this.notifications++;
    if (summary === 'error' && hex.startsWith(REFUSAL)) this.#isRefused = true;
    if (summary === 'proof reply') this.unansweredProofs = 0;
    if (summary !== 'proof') return;
    this.unansweredProofs++;
    this.proofAfterRefusal ||= this.#isRefused;
  }
}
