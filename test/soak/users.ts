import { equalBytes, toHex } from '@acr3901/codec';
import { encodeApdu } from '@acr3901/iso7816';
import type { Card, CardChannel, Reader } from '@acr3901/reader';
import type { CallOptions } from '@acr3901/types';
import { PowerRules } from './power.js';
import type { Apdu, Call } from './records.js';
import type { World } from './world.js';

/** Escapes with a fixed answer. */
const ESCAPES = [
  ['04 00', '840556312E3233'],
  ['02 00', '820A53494D2D303030303031'],
  ['09 00', '890100'],
];

/** The program: several users of one `Reader`, who record each call and judge its result. */
export class Users {
  reader!: Reader;
  readonly power: PowerRules;
  readonly #world: World;
  readonly #abortable = new Map<Call, AbortController>();
  readonly #pending = new Set<Promise<unknown>>();
  readonly #handles: Card[] = [];
  #cardGone = true;
  #failures = 0;

  constructor(world: World) {
    this.#world = world;
    this.power = new PowerRules(world);
    world.handlers.abort = () => this.#abort(world.random.pick([...this.#abortable.keys()]));
  }

  #abort(call: Call): boolean {
    const controller = this.#abortable.get(call);
    this.#abortable.delete(call);
    controller?.abort();
    return Boolean(controller);
  }

  /** Makes one call. Gives undefined if it fails. */
  call<Result>(
    name: string,
    work: (options: CallOptions, call: Call) => Promise<Result>,
  ): Promise<Result | undefined> {
    const world = this.#world;
    const call: Call = { name, apdus: [] };
    const number = world.records.calls.push(call);
    if (name !== 'close' && world.random.chance(0.6)) {
      const controller = new AbortController();
      call.signal = controller.signal;
      this.#abortable.set(call, controller);
      if (!world.faultsOver && name !== 'open' && world.random.chance(world.plan.abortRate)) {
        world.clock.after(world.random.below(20), () => this.#abort(call) && world.fired('abort'));
      }
    }
    const settle = (outcome: string): void => {
      call.settled = true;
      this.#abortable.delete(call);
      this.#pending.delete(result);
      world.count(`call: ${outcome}`);
      world.note(`#${number} ${name}: ${outcome}`);
    };
    world.note(`#${number} ${name}`);
    const result = work({ signal: call.signal }, call).then(
      (value) => {
        world.count(`done: ${name}`);
        settle('ok');
        return value;
      },
      (error) => {
        const ranBefore = call.apdus.some(({ runs }) => runs.length > 0);
        Object.assign(call, { failed: true, error, ranBefore });
        if (call.apdus.length > 0 && error.code !== 'UNSUPPORTED') this.#cardGone = true;
        this.#failures++;
        settle(error.code);
        world.note(`   ${error.message} outcomeUnknown: ${error.outcomeUnknown}`);
        return undefined;
      },
    );
    this.#pending.add(result);
    return result;
  }

  /** Resolves once every user has done its share and every call has settled. */
  async work(): Promise<void> {
    const { random, clock, plan } = this.#world;
    const user = async (): Promise<void> => {
      for (let steps = random.between(3, 7); steps > 0; steps--) {
        const step = this.#step();
        if (random.chance(0.8)) await step;
        if (random.chance(0.4)) await clock.sleep(random.below(random.pick([10, plan.timeout])));
        this.#world.maybeDisturb(3);
      }
    };
    await Promise.all(Array.from({ length: plan.users }, user));
    while (this.#pending.size > 0) await Promise.all(this.#pending);
  }

  async obtain(
    name: string,
    work: (options: CallOptions) => Promise<Card>,
  ): Promise<Card | undefined> {
    const asked = this.power.mark();
    const card = await this.call(name, (options) =>
      work(options).catch((error) => {
        if (name !== 'reset') this.power.notConnected(error, asked);
        throw error;
      }),
    );
    if (card) this.power.connected(card, asked);
    if (card && !this.#handles.includes(card)) this.#handles.push(card);
    this.#cardGone = !card;
    return card;
  }

  /** Sends an echo command, and follows 61xx. Gives undefined if it fails. */
  transmit(card: Card, channel: CardChannel = card, transaction?: Apdu[]): Promise<unknown> {
    return this.call('transmit', async (options, call) => {
      const apdu = this.#apdu(card, call, transaction);
      const { data, sw } = await channel.transmit(apdu.bytes, options);
      if (sw !== 0x9000 || !equalBytes(data, apdu.data)) {
        call.wrong = `${toHex(data)} ${sw.toString(16)}`;
      }
      return true;
    });
  }

  #exchange(card: Card, channel: CardChannel = card, transaction?: Apdu[]): Promise<unknown> {
    return this.call('exchange', async (options, call) => {
      const apdu = this.#apdu(card, call, transaction);
      const reply = await channel.exchange(apdu.bytes, options);
      if (!apdu.runs.some(({ response }) => equalBytes(response, reply))) {
        call.wrong = toHex(reply);
      }
    });
  }

  #apdu(card: Card, call: Call, transaction?: Apdu[]): Apdu {
    const { random, records, plan, faultsOver } = this.#world;
    const chains = card.protocol === 1 && plan.route !== 'short' && !faultsOver;
    const [min, max] = random.pick([
      [4, 6], // One Bluetooth packet each way
      [4, 6],
      [7, 40],
      [7, 40],
      [41, 255],
      chains && random.chance(0.5) ? [256, random.pick([300, 900])] : [7, 70],
    ]);
    const data = random.fill(new Uint8Array(random.between(min, max)));
    data[0] = records.calls.length;
    // A short Le makes a T=1 card answer 61xx too.
    const le = random.chance(0.2) ? 2 : data.length;
    const bytes = encodeApdu({ cla: 0x80, ins: 0xee, p1: 0, p2: 0, data, le });
    const apdu = { bytes, data, handle: card, runs: [] };
    const hex = toHex(apdu.bytes, ' ');
    records.apdus.set(hex, apdu).set(hex.slice(0, -3), apdu);
    call.apdus.push(apdu);
    transaction?.push(apdu);
    return apdu;
  }

  #transaction(card: Card): Promise<unknown> {
    const { random, clock, records } = this.#world;
    return this.call('transaction', (options, call) => {
      records.transactions.push(call.apdus);
      return card.transaction(async (channel) => {
        for (let steps = random.between(1, 3); steps > 0; steps--) {
          const step = random.chance(0.5)
            ? this.transmit(card, channel, call.apdus)
            : this.#exchange(card, channel, call.apdus);
          if (random.chance(0.8)) await step;
          if (random.chance(0.3)) await clock.sleep(random.below(20));
        }
      }, options);
    });
  }

  /** Work that uses the card itself, and so waits for its own end. An abort or the stall ends it. */
  #misusedTransaction(card: Card): Promise<unknown> {
    const { random, clock } = this.#world;
    return this.call('misused transaction', (options, call) =>
      card.transaction(async () => {
        if (random.chance(0.5)) await clock.sleep(random.below(100));
        const apdu = this.#apdu(card, call);
        if (!call.settled && !options.signal?.aborted) call.mustNotRun = apdu;
        return card.transmit(apdu.bytes);
      }, options),
    );
  }

  #disconnect(card: Card): Promise<unknown> {
    this.#cardGone = true;
    return this.call('disconnect', async (options) => {
      await card.disconnect(options);
      this.power.released(card, 'disconnect');
    });
  }

  #escape(): Promise<unknown> {
    const [body, expected] = this.#world.random.pick(ESCAPES);
    return this.call('escape', async (options, call) => {
      const reply = toHex(await this.reader.escape(body, options));
      if (reply !== expected) call.wrong = reply;
    });
  }

  async #step(): Promise<unknown> {
    const { random, plan } = this.#world;
    const { reader } = this;
    const roll = random.below(100);
    if (roll < 6) return this.call('presence', (options) => reader.presence(options));
    if (roll < 14) return this.#escape();
    if (roll < 17 && plan.route === 'bluetooth') {
      return this.call('battery', (options) => reader.battery(options));
    }
    // Now and then a user holds on to a handle that is long gone.
    let card = random.chance(0.07) ? random.pick(this.#handles) : this.#handles.at(-1);
    if (!card || random.chance(this.#cardGone ? 0.9 : 0.1)) {
      this.#world.race(random.pick(['sleep', 'swap']));
      card = await (random.chance(0.3)
        ? this.obtain('waitForCard', (options) => reader.waitForCard(options))
        : this.obtain('connect', (options) => reader.connect(options)));
    }
    if (!card) return;
    const failures = this.#failures;
    await this.#use(card, roll);
    // As a `finally` block would.
    if (this.#failures > failures && random.chance(0.3)) await this.#disconnect(card);
  }

  #use(card: Card, roll: number): Promise<unknown> {
    if (roll < 55) return this.transmit(card);
    if (roll < 80) return this.#exchange(card);
    if (roll < 91) return this.#transaction(card);
    if (roll < 93) return this.#misusedTransaction(card);
    this.#cardGone = true;
    if (roll < 98) return this.obtain('reset', (options) => card.reset(options));
    return this.#disconnect(card);
  }
}
