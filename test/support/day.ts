import { type Card, openBluetooth, openUsb, watchCards } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { Random } from './random.js';
import { Clock } from './virtual-clock.js';

/** Longer than the watch's longest pause, a connection and a reading together. */
const LONG_ENOUGH = 10_000;
const READ = '00 B0 00 00 03';

export interface Day {
  /** One line for each promise that the watch broke. */
  faults: string[];
  /** How often each thing happened. */
  counts: Record<string, number>;
}

/** Two commands with a pause between them, so that anything can happen in mid-read. */
async function readVisitor(card: Card, clock: Clock) {
  const parts = [];
  for (let i = 0; i < 2; i++) {
    parts.push(Buffer.from((await card.transmit(READ)).data).readUIntBE(0, 3));
    await clock.sleep(40);
  }
  return { parts };
}

/**
 * A reception desk on a virtual clock. Each visitor's card answers with the visitor's number.
 * `onVisitor` is called before each one.
 */
export async function runDay(
  route: 'bluetooth' | 'usb',
  visitors: number,
  seed: number,
  onVisitor: (number: number) => void = () => {},
): Promise<Day> {
  const [clock, random] = [new Clock(), new Random(seed)];
  const uninstall = clock.install();
  const simulator = new SimulatedReader({ connectionInterval: route === 'bluetooth' ? 5 : 0 });
  const { faults, counts }: Day = { faults: [], counts: {} };
  const count = (name: string): void => {
    counts[name] = (counts[name] ?? 0) + 1;
  };
  let [inSlot, changedAt, lastGiven] = [0, 0, 0];

  const open = () => (route === 'usb' ? openUsb(simulator.usb()) : openBluetooth(simulator));
  const watch = watchCards(open, { read: (card) => readVisitor(card, clock) });
  const consume = async (): Promise<void> => {
    for await (const { data, error } of watch) {
      count(error ? `error: ${error.message}` : 'given');
      if (!data) continue;
      const [number, again] = data.parts;
      if (number !== again) faults.push(`a result mixes visitors ${number} and ${again}`);
      if (number <= lastGiven) faults.push(`visitor ${number} was given after ${lastGiven}`);
      lastGiven = number;
    }
  };

  /** A notification takes a few connection intervals to arrive. */
  const checkShown = (): void => {
    const shown = watch.state.data?.parts[0];
    if (shown !== undefined && shown !== inSlot && clock.now - changedAt > 50) {
      faults.push(`visitor ${shown} is shown while ${inSlot || 'nobody'} is at the desk`);
    }
  };
  const put = (number: number): void => {
    checkShown();
    const answer = Uint8Array.of(number >> 16, number >> 8, number, 0x90, 0);
    if (number) simulator.insert(() => answer);
    else simulator.remove();
    [inSlot, changedAt] = [number, clock.now];
  };
  const disturb = async (): Promise<void> => {
    const kind = random.pick(
      route === 'usb' ? ['drop', 'switch-off'] : ['drop', 'switch-off', 'sleep'],
    );
    count(kind);
    if (kind === 'sleep') return simulator.sleep();
    if (kind === 'drop') return simulator.dropLink();
    simulator.switchOff();
    await clock.sleep(random.below(30_000));
    simulator.switchOn();
  };

  async function visit(number: number): Promise<void> {
    while (random.chance(0.1)) {
      count('bounce');
      put(number);
      await clock.sleep(random.below(30));
      put(0);
      await clock.sleep(random.below(30));
    }
    put(number);
    if (random.chance(0.1)) {
      count('hasty');
      return clock.sleep(random.below(200));
    }
    while (random.chance(0.15)) {
      await clock.sleep(random.below(random.pick([200, 2000])));
      await disturb();
    }
    await clock.sleep(LONG_ENOUGH + random.below(random.pick([1000, 100_000])));
    count('stayed');
    if (lastGiven !== number) faults.push(`visitor ${number} stayed, and was not given`);
  }

  async function play(): Promise<void> {
    for (let number = 1; number <= visitors; number++) {
      onVisitor(number);
      await visit(number);
      if (random.chance(0.1)) await disturb();
      if (random.chance(0.2)) {
        count('swap');
        continue;
      }
      put(0);
      await clock.sleep(random.below(random.pick([100, 100_000])));
    }
    await watch.close();
  }

  try {
    let isOver = false;
    const day = Promise.all([consume(), play()]).finally(() => {
      isOver = true;
    });
    day.catch(() => {});
    do {
      await new Promise(setImmediate);
      checkShown();
    } while (!isOver && clock.step(false));
    await day;
    if (clock.timers > 0) faults.push('a timer outlives the watch');
    return { faults, counts };
  } finally {
    uninstall();
  }
}
