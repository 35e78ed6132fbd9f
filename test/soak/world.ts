import { concatBytes, fromHex, toHex, xorChecksum } from '@acr3901/codec';
import { type Fault, isoCard, type SimulatedCard, SimulatedReader } from '@acr3901/simulator';
import { Random } from '@acr3901-internal/testing/random';
import { Clock } from '@acr3901-internal/testing/virtual-clock';
import { type Disturbance, drawPlan, type Mode, type OperationFault, type Plan } from './plan.js';
import { Records } from './records.js';
import type { Violation } from './rules.js';

export const KEY = '00112233445566778899AABBCCDDEEFF';
const OTHER_KEY = 'A5'.repeat(16);

/** ATRs up to their two historical bytes, which number the card. */
const CARD_KINDS = [
  { protocol: 0, start: '3B 02' },
  { protocol: 0, start: '3B 12 96' },
  { protocol: 1, start: '3B 92 96 81 31 FE 45' },
  { protocol: 1, start: '3B 82 81 71 20 45 01' }, // 32-byte blocks, with a CRC
] as const;

/** Everything outside the stack in one schedule: time, chance, the reader and its cards. */
export class World {
  readonly clock = new Clock();
  readonly records = new Records();
  readonly random: Random;
  readonly plan: Plan;
  /** By name, how often each thing has happened. */
  readonly counts = new Map<string, number>();
  readonly log?: string[];
  simulator: SimulatedReader;
  /** Once set, nothing more goes wrong. */
  faultsOver = false;
  /** Whether the key is wrong, or a handshake was refused. */
  keyInDoubt: boolean;
  failedAuthentications = 0;
  /** The disturbances that users and links carry out. Each tells whether it took effect. */
  handlers: Partial<Record<Disturbance, () => boolean>> = {};
  /** How many cards have gone in, and how often one has gained or lost power. */
  cards = 0;
  cycles = 0;
  /** Those that are found as the schedule runs. */
  readonly violations: Violation[] = [];
  #attemptsSeen = 0;

  constructor(seed: number, mode: Mode, logged: boolean) {
    this.random = new Random(seed);
    this.plan = drawPlan(this.random, mode);
    this.log = logged ? [] : undefined;
    this.keyInDoubt = this.plan.wrongKey;
    this.simulator = new SimulatedReader({ masterKey: this.plan.wrongKey ? OTHER_KEY : KEY });
    if (this.random.chance(0.9)) this.insert();
    else this.#insertLater();
  }

  note(text: string): void {
    this.log?.push(`${String(this.clock.now).padStart(6)} ms  ${text}`);
  }

  count(name: string): void {
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
  }

  /** Records a fault that has taken effect. */
  fired(kind: string): void {
    this.count(`fault: ${kind}`);
    this.note(`FAULT ${kind}`);
    if (this.records.inHandshake && kind === 'refusal') {
      this.keyInDoubt = true;
    }
  }

  fails(kind: OperationFault, probability: number): boolean {
    const due =
      !this.faultsOver &&
      this.plan.operationFaults.includes(kind) &&
      this.random.chance(probability);
    if (due) this.fired(kind);
    return due;
  }

  /** A delay that is short, near the time-out, or well past it. */
  lateness(): number {
    const { timeout } = this.plan;
    const [min, max] = this.random.pick([
      [1, 30],
      [timeout - 20, timeout + 5],
      [timeout, 3 * timeout],
    ]);
    return this.random.between(min, max);
  }

  /** Called at each packet, trace event and card command, so that disturbances reach every window. */
  maybeDisturb(odds = 1): void {
    const { disturbances, disturbanceRate } = this.plan;
    if (this.faultsOver || disturbances.length === 0 || !this.random.chance(disturbanceRate * odds))
      return;
    this.#disturb(this.random.pick(disturbances));
  }

  /** Strikes just as a call is made, if the plan has this disturbance, so that its notification races the call. */
  race(kind: Disturbance): void {
    if (!this.faultsOver && this.plan.disturbances.includes(kind) && this.random.chance(0.15))
      this.#disturb(kind);
  }

  /** The simulator forgets wrong keys at a right one, so they are added up after each step. */
  watchAttempts(): void {
    const { failedAttempts } = this.simulator;
    this.failedAuthentications += Math.max(0, failedAttempts - this.#attemptsSeen);
    this.#attemptsSeen = failedAttempts;
  }

  /** Puts in a card that has not been seen before. */
  insert(): void {
    const { protocol, start } = this.random.pick(CARD_KINDS);
    const body = concatBytes(fromHex(start), [0x43, ++this.cards]);
    const atr = protocol ? concatBytes(body, [xorChecksum(body.subarray(1))]) : body;
    this.note(`card ${toHex(atr)} goes in`);
    this.simulator.insert(this.#watched(isoCard({ protocol, atr, files: [] }), protocol));
  }

  #watched(card: Required<SimulatedCard>, protocol: number): SimulatedCard {
    const atr = toHex(card.atr);
    let cycle = 0;
    this.count(`card: T=${protocol} over ${this.plan.route}`);
    return {
      atr: card.atr,
      reset: () => {
        cycle = ++this.cycles;
        card.reset();
      },
      exchange: async (command) => {
        const hex = toHex(command, ' ');
        const apdu = this.records.apdus.get(hex);
        const response = card.exchange(command) as Uint8Array;
        const run = { hex, apdu, atr, cycle, response };
        this.records.runs.push(run);
        apdu?.runs.push(run);
        if (command[1] === 0xc0) this.count('card: GET RESPONSE');
        if (apdu && command.length > 261) this.count('card: chained APDU');
        this.note(`card ${atr} runs ${hex}`);
        this.maybeDisturb(3);
        if (this.fails('slow card', 0.1)) await this.clock.sleep(this.lateness());
        if (this.fails('mute card', 0.05)) throw new Error('mute');
        return response;
      },
    };
  }

  #insertLater(): void {
    this.clock.after(this.random.between(0, this.plan.timeout), () => {
      if (!this.simulator.card) this.insert();
    });
  }

  #disturb(kind: Disturbance): void {
    const { random, simulator, plan } = this;
    if (kind === 'abort' || kind === 'close' || kind === 'hardware error') {
      if (this.handlers[kind]?.()) this.fired(kind);
    } else if (kind === 'time extension') {
      const multipliers = Array.from({ length: random.between(1, 5) }, () => random.below(4));
      this.#inject(kind, { type: 'time-extension', multipliers, ms: plan.timeout * 0.8 });
    } else if (kind === 'refusal') {
      const codes = plan.route === 'bluetooth' ? [1, 2, 3, 5, 6, 7, 10] : [0xe0, 0xfb, 0xfd, 0xfe];
      this.#inject(kind, { type: 'error', code: random.pick(codes), plain: random.chance(0.5) });
    } else if (kind === 'plain reply') this.#inject(kind, { type: 'plain-reply' });
    else if (kind === 'link loss') simulator.dropLink();
    else if (kind === 'key change') this.#changeKey();
    else if (simulator.card || kind === 'battery change') {
      this.fired(kind);
      if (kind === 'battery change') simulator.setBattery(random.pick([0x10, 0xfe, 0xff]));
      if (kind === 'sleep') simulator.sleep();
      if (kind === 'swap') this.insert();
      if (kind === 'removal') {
        simulator.remove();
        this.#insertLater();
      }
    }
  }

  /** The same reader, as someone else has given it a new key while the link was down. */
  #changeKey(): void {
    this.fired('key change');
    this.keyInDoubt = true;
    this.watchAttempts();
    this.simulator.dropLink();
    this.simulator.remove();
    this.simulator = new SimulatedReader({ masterKey: OTHER_KEY });
    this.#attemptsSeen = 0;
    this.insert();
  }

  /** The simulator reads `type` when a fault is due: so it is counted then, or disarmed. */
  #inject(kind: Disturbance, fault: Fault): void {
    let waiting = false;
    let { type } = fault;
    const get = (): Fault['type'] => {
      if (waiting && this.faultsOver) {
        type = 'delay';
        Object.assign(fault, { ms: 0 });
      } else if (waiting) this.fired(kind);
      waiting = false;
      return type;
    };
    this.simulator.inject(Object.defineProperty(fault, 'type', { get }));
    waiting = true;
  }
}
