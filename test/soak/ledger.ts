import type { Card, TraceEvent } from '@acr3901/reader';

/** The faults that the protocol gives no means to detect in time. docs/security.md explains each. */
export const BLIND_SPOTS = [
  'Bluetooth command doubled',
  'Bluetooth reply doubled',
  'Bluetooth checksum kept',
  'USB command doubled',
  'USB reply packet doubled',
  'USB damage',
] as const;
export type BlindSpot = (typeof BLIND_SPOTS)[number];

/** An APDU, an escape, a power-on or a query, and the undetectable faults that struck it. */
export class Exchange {
  readonly commandHits: BlindSpot[] = [];
  readonly replyHits: BlindSpot[] = [];
  /** Whether damage made IccPowerOn of it, whose reply looks like an APDU's. */
  becamePowerOn = false;
}

/** An echo command whose data no other has, so that its runs and its reply can be told. */
export class Apdu extends Exchange {
  readonly runs: Run[] = [];
  /** The power-on that came last before it was sent. */
  powerOn?: Exchange;

  constructor(
    readonly bytes: Uint8Array,
    readonly data: Uint8Array,
    readonly handle: Card,
  ) {
    super();
  }
}

/** One command, as a card got it. */
export interface Run {
  hex: string;
  apdu?: Apdu;
  atr: string;
  /** Differs for each power cycle of each card. */
  cycle: number;
  response: Uint8Array;
  powerOn?: Exchange;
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
  withdrawn?: Apdu;
  /** Set if the result is not this call's own, with the exchanges that it rests on. */
  wrong?: { detail: string; exchanges: Exchange[] };
}

const POWER_ONS = ['powerOn', 'IccPowerOn'];
const QUERIES = ['presence', 'powerOff', 'challenge', 'GetSlotStatus', 'IccPowerOff'];

/**
 * What was asked and what the cards ran. The stack's trace serves only to tell which exchange a
 * fault struck; the checks rest on the cards' records and the callers' results.
 */
export class Ledger {
  readonly calls: Call[] = [];
  readonly runs: Run[] = [];
  /** By hex, with Le and without. */
  readonly apdus = new Map<string, Apdu>();
  readonly escapes: { hex: string; exchange: Exchange }[] = [];
  readonly transactions: Apdu[][] = [];
  /** Undetectable faults on the way to the reader. Each may garble one command. */
  readonly commandHits: BlindSpot[] = [];
  /** Undetectable faults in either direction, once for each exchange that they touch. */
  readonly hits: BlindSpot[] = [];
  /** How often the program has learnt that the card is out of reach: by removal, link loss or close. */
  lapses = 0;
  notifications = 0;
  current = new Exchange();
  inHandshake = false;
  /** The latest. */
  powerOn?: Exchange;

  follow({ layer, direction, summary, hex }: TraceEvent): void {
    if (summary === 'challenge' || summary === 'proof reply') {
      this.inHandshake = direction === 'out';
    }
    if (layer === 'status' && summary !== 'battery') this.notifications++;
    if (direction === 'in') return;
    if (layer === 'apdu') {
      // GET RESPONSE counts as part of the command before it.
      const apdu = this.apdus.get(hex);
      if (!apdu) return;
      apdu.powerOn = this.powerOn;
      this.current = apdu;
    } else if (layer === 'escape') {
      this.current = new Exchange();
      this.escapes.push({ hex, exchange: this.current });
    } else if (POWER_ONS.includes(summary)) this.current = this.powerOn = new Exchange();
    else if (QUERIES.includes(summary)) this.current = new Exchange();
  }
}
