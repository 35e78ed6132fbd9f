import { memoryLedger } from '@acr3901/keys';
import { type Card, openBluetooth, openUsb, type Reader, type TraceEvent } from '@acr3901/reader';
import type { Acr3901Error } from '@acr3901/types';
import { checkRecords } from './checks.js';
import { FaultyEndpoint } from './links.js';
import type { Mode } from './plan.js';
import { RULES_UNDER_DAMAGE, type Rule, type Violation } from './rules.js';
import { Users } from './users.js';
import { KEY, World } from './world.js';

/** Far more than any schedule needs. They end one that would go on for ever. */
const MAX_STEPS = 100_000;
const MAX_TIME = 3_600_000;
/** Longer than every time limit of the stack, and shorter than the reader's idle time. */
const QUIET_TIME = 15_000;

const LENIENT = { begin: async () => ({ beforeProof: async () => {}, end: async () => {} }) };

export interface Outcome {
  seed: number;
  violations: Violation[];
  counts: Map<string, number>;
  log?: string[];
}

/** One life of one `Reader`: open it, use it under faults, see that it recovers, and close it. */
class Schedule {
  readonly violations: Violation[] = [];
  readonly #world: World;
  readonly #endpoint: FaultyEndpoint;
  readonly #users: Users;
  #listeners = 0;
  #linkLost = false;
  #closing?: Promise<unknown>;
  #closed = false;

  constructor(world: World) {
    this.#world = world;
    this.#endpoint = new FaultyEndpoint(world);
    this.#users = new Users(world);
  }

  /** Reports each rule once. */
  report(rule: Rule, detail: string): void {
    this.#world.note(`VIOLATION ${detail}`);
    if (!this.violations.some((each) => each.rule === rule)) this.violations.push({ rule, detail });
  }

  async play(): Promise<void> {
    const world = this.#world;
    const reader = await this.#open();
    if (!reader) {
      world.faultsOver = true;
      // An abort lets a proof that is out get its verdict, for one time-out at most.
      if (world.records.unansweredProofs > 0) await world.clock.sleep(world.plan.timeout + 1);
      this.#closed = true;
      return;
    }
    this.#listen(reader);
    world.handlers.close = () => {
      if (this.#closing) return false;
      world.records.losses++;
      this.#close();
      return true;
    };
    await this.#users.work();
    world.faultsOver = true;
    const card = this.#closing ? undefined : await this.#recover();
    await this.#close();
    if (card) this.#users.power.released(card, 'close');
  }

  /** The rules that must hold whenever nothing is running. */
  inspect(): void {
    const { clock, records } = this.#world;
    this.#world.watchAttempts();
    for (const { settled, signal, name } of records.calls) {
      if (settled || name === 'close' || name === 'open') continue;
      if (this.#closing || signal?.aborted) {
        this.report('every call settles', `${name} outlives an abort or close`);
      }
    }
    if (!this.#closed || this.#endpoint.busy > 0) return;
    const left = { timer: clock.timers, listener: this.#listeners, link: this.#endpoint.open };
    for (const [what, count] of Object.entries(left)) {
      if (count > 0) this.report('no timer or listener is left', `a ${what} outlives close`);
    }
  }

  #open(): Promise<Reader | undefined> {
    const world = this.#world;
    const { route, timeout, reconnect, packetDelay } = world.plan;
    const trace = (event: TraceEvent): void => {
      const { layer, direction, summary, hex } = event;
      world.records.follow(event);
      if (world.log) world.note(`   ${direction === 'in' ? '<' : '>'} ${layer} ${summary} ${hex}`);
      world.maybeDisturb(0.3);
    };
    const options = { timeout, commandLimit: 3 * timeout, reconnect, trace, traceSecrets: true };
    const ledger = world.plan.lenientLedger ? LENIENT : memoryLedger();
    return this.#users.call('open', ({ signal }) =>
      route === 'bluetooth'
        ? openBluetooth(this.#endpoint, { ...options, signal, packetDelay, masterKey: KEY, ledger })
        : openUsb(this.#endpoint, { ...options, signal }),
    );
  }

  #listen(reader: Reader): void {
    const world = this.#world;
    this.#users.reader = reader;
    for (const name of [
      'cardInserted',
      'cardRemoved',
      'sleep',
      'battery',
      'reconnected',
    ] as const) {
      reader.on(name, () => {
        if (name === 'cardRemoved') world.records.losses++;
        world.count(`event: ${name}`);
        world.note(`event ${name}`);
        world.maybeDisturb(5);
      });
    }
    reader.on('disconnected', () => {
      this.#linkLost = true;
      world.records.losses++;
      world.maybeDisturb(5);
    });
    // From here on, only the stack itself adds listeners.
    const on = reader.on.bind(reader);
    reader.on = (name, listener) => {
      const stop = on(name, listener);
      this.#listeners++;
      return () => {
        this.#listeners--;
        stop();
      };
    };
  }

  #close(): Promise<unknown> {
    // `close` may call listeners, which may close again.
    if (!this.#closing) {
      this.#closing = Promise.resolve();
      this.#closing = this.#users
        .call('close', () => this.#users.reader.close())
        .then(() => {
          this.#closed = true;
        });
    }
    return this.#closing;
  }

  /** With the faults over, all must work at the first try. Gives the card that is left powered. */
  async #recover(): Promise<Card | undefined> {
    const world = this.#world;
    const users = this.#users;
    const { reader } = users;
    do await world.clock.sleep(QUIET_TIME);
    while (world.clock.events > 0);

    const presence = (): Promise<unknown> => users.call('presence', () => reader.presence());
    const echoes = async (name: 'connect' | 'waitForCard'): Promise<Card | undefined> => {
      const card = await users.obtain(name, () => reader[name]());
      return card && (await users.transmit(card)) ? card : undefined;
    };
    const nextCard = (): Promise<Card | undefined> => {
      world.simulator.remove();
      world.clock.after(60, () => world.insert());
      return world.clock.sleep(20).then(() => echoes('waitForCard'));
    };
    const afterSleep = async (card: Card): Promise<Card | undefined> => {
      await users.call('disconnect', () => card.disconnect());
      world.simulator.sleep();
      return echoes('waitForCard');
    };
    // Only a command can bring to light that the reader holds part of a frame.
    if (this.#endpoint.misframed) await presence();
    let card = (await presence()) && (await echoes('connect')) ? await nextCard() : undefined;
    if (card && world.plan.route === 'bluetooth') card = await afterSleep(card);
    if (card) {
      world.count('end: recovered');
      return card;
    }
    const [last] = world.records.calls.slice(-1);
    const { code, message } = last.error as Acr3901Error;
    if (code === 'AUTH_FAILED' && (world.keyInDoubt || world.records.unansweredProofs >= 3))
      world.count('end: key not tried again');
    else if (code === 'DISCONNECTED' && this.#linkLost && !world.plan.reconnect) {
      world.count('end: reconnection is off');
    } else {
      this.report('the reader recovers', `${code}: ${message}`);
    }
    return undefined;
  }
}

/** Runs the schedule of one seed. It replaces global timers, so only one may run at a time. */
export async function runSchedule(seed: number, mode: Mode, logged = false): Promise<Outcome> {
  const world = new World(seed, mode, logged);
  const { clock, plan, random } = world;
  const schedule = new Schedule(world);
  const onRejection = (error: unknown): void =>
    schedule.report('errors are typed', `unhandled rejection: ${error}`);
  world.note(JSON.stringify(plan));
  const { stackTraceLimit } = Error;
  // Stack traces are slow to take, and nothing reads them.
  Error.stackTraceLimit = 0;
  const uninstall = clock.install();
  Object.assign(crypto, { getRandomValues: (bytes: Uint8Array) => random.fill(bytes) });
  process.on('unhandledRejection', onRejection);
  try {
    let finished = false;
    schedule.play().then(() => {
      finished = true;
    });
    let steps = 0;
    do {
      await new Promise(setImmediate);
      schedule.inspect();
    } while (++steps < MAX_STEPS && clock.now < MAX_TIME && clock.step(plan.burst));
    const violations = [...checkRecords(world), ...schedule.violations];
    if (!finished)
      violations.push({ rule: 'every call settles', detail: 'the schedule never ends' });
    const applies = ({ rule }: Violation): boolean =>
      mode === 'real' || RULES_UNDER_DAMAGE.includes(rule);
    return { seed, violations: violations.filter(applies), counts: world.counts, log: world.log };
  } finally {
    process.off('unhandledRejection', onRejection);
    Reflect.deleteProperty(crypto, 'getRandomValues');
    Error.stackTraceLimit = stackTraceLimit;
    uninstall();
  }
}
