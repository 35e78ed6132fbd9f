import type { BluetoothOptions, Reader } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { watchedCard } from '@acr3901-internal/testing/cards';
import { fakeClock } from '@acr3901-internal/testing/clock';
import { expect, test } from 'vitest';
import { Wire } from './wire.js';

/** A simulated reader behind one transport, for one test. */
export interface Site {
  open(options: BluetoothOptions): Promise<Reader>;
  /** Whether something is in flight, so that a fake clock must stand still. */
  busy?(): boolean;
  /** Resolves once the calls and listeners so far have reached a `Reader` in another process. */
  delivered?(): Promise<void>;
  /** Gives a PC/SC driver one time extension. */
  extend?(): void;
  /** By default these go through the wire. */
  switchOff?(when?: 'idle'): Promise<void>;
  switchOn?(): Promise<void>;
}

export interface Rig {
  link: 'bluetooth' | 'usb' | 'pcsc';
  /** Set where other processes take part. The rest run on a fake clock. */
  realTime?: boolean;
  shortApdusOnly?: boolean;
  install(simulator: SimulatedReader, wire: Wire): Promise<Site>;
}

const FAKE_HOUR = 3_600_000;

/** Defines a test on `rig`, with a card in the reader unless `device` says otherwise. */
export function situation(rig: Rig, name: string, play, device = () => ({})) {
  test(name, async () => {
    const inserted = watchedCard();
    const simulator = new SimulatedReader({ card: inserted, ...device() });
    const wire = new Wire();
    const site = await rig.install(simulator, wire);
    const readers: Reader[] = [];
    const scene = {
      simulator,
      inserted,
      wire,
      async open(options = {}) {
        const reader = await site.open({ masterKey: 'FF'.repeat(16), ...options });
        readers.push(reader);
        return reader;
      },
      delivered: async () => site.delivered?.(),
      switchOff: site.switchOff ?? (() => scene.delivered().then(() => wire.cut())),
      switchOn: site.switchOn ?? (() => wire.switchOn()),
      extend: site.extend,
      newCard: () => simulator.insert(isoCard()),
    };
    const playing = () => play(scene).finally(() => Promise.all(readers.map((one) => one.close())));
    await (rig.realTime ? playing() : fakeClock(site.busy).run(playing(), FAKE_HOUR));
  });
}

/** The error of a call that must fail. */
export const failure = (call: Promise<unknown>) =>
  call.then(
    () => expect.unreachable('The call succeeded.'),
    (error) => error,
  );
