import { fromHex } from '@acr3901/codec';
import { pinState, verifyPin } from '@acr3901/iso7816';
import { openMemoryCard } from '@acr3901/memory-cards';
import { openUsb } from '@acr3901/reader';
import { isoCard, memoryChip } from '@acr3901/simulator';
import { nextEvent, watchedCard } from '@acr3901-internal/testing/cards';
import { expect } from 'vitest';
import { failure, type Rig, situation } from './rig.js';

const PIN = { reference: 0x80 };
const OTHER_KEY = '5A'.repeat(16);

const SECRETS = {
  PIN: {
    card: isoCard,
    attempt: /^00200080.*39393939/,
    present: (card) => verifyPin(card, '9999', PIN),
    left: async (card) => (await pinState(card, PIN)).attemptsLeft,
  },
  'card code': {
    card: () => memoryChip('SLE4442'),
    attempt: /^FF20.*999999/,
    present: async (card) => (await openMemoryCard(card, 'SLE4442')).presentCode(fromHex('999999')),
    left: async (card) =>
      (await (await openMemoryCard(card, 'SLE4442')).readErrorCounter()).attemptsLeft,
  },
};

export function secrets(rig: Rig) {
  for (const [name, { card: create, attempt, present, left }] of Object.entries(SECRETS)) {
    for (const answered of [true, false]) {
      let inserted: ReturnType<typeof watchedCard>;
      const play = async ({ open, switchOff, switchOn }) => {
        const reader = await open({ reconnect: true });
        const { exchange } = inserted;
        let off: unknown;
        inserted.exchange = async (command) => {
          const response = await exchange(command);
          if (!answered && attempt.test(inserted.seen.at(-1))) {
            off ??= switchOff();
            await off;
          }
          return response;
        };
        const error = await failure(present(await reader.connect()));
        expect(error).toMatchObject(
          answered
            ? { code: 'WRONG_CODE', attemptsLeft: 2 }
            : { code: 'DISCONNECTED', outcomeUnknown: true },
        );
        if (!answered) await switchOn();
        expect(await left(await reader.connect())).toBe(2);
        expect(inserted.seen.filter((command) => attempt.test(command))).toHaveLength(1);
      };
      const title = `a wrong ${name} is tried once${answered ? '' : ', though the link drops'}`;
      situation(rig, title, play, () => {
        inserted = watchedCard(create());
        return { card: inserted };
      });
    }
  }

  if (rig.link !== 'bluetooth') return;

  for (const answered of [true, false]) {
    const title = `a wrong master key is tried once${answered ? '' : ', though the link drops'}`;
    situation(rig, title, async ({ open, simulator, wire }) => {
      if (!answered) simulator.inject({ type: 'drop-link-after', skip: 1 });
      const error = await failure(open({ masterKey: OTHER_KEY, reconnect: true }));
      expect(error.code).toBe(answered ? 'AUTH_FAILED' : 'DISCONNECTED');
      await new Promise((resolve) => setTimeout(resolve, rig.realTime ? 300 : 120_000));
      expect(simulator.failedAttempts).toBe(1);
      expect(wire.steps.filter((step) => step === 'connect')).toHaveLength(1);
    });
  }

  situation(rig, 'the master key is changed while the link is down', async (scene) => {
    const { simulator, wire } = scene;
    const reader = await scene.open({ reconnect: true });
    await Promise.all([nextEvent(reader, 'disconnected'), scene.switchOff()]);
    const owner = await openUsb(simulator.usb());
    const currentKey = 'FF'.repeat(16);
    await owner.rewriteMasterKey(OTHER_KEY, { consent: true, currentKey, backup() {} });
    await owner.close();
    await scene.switchOn();

    const calls = () =>
      ['connect', 'presence', 'battery', 'waitForCard'].map((one) => reader[one]());
    for (let round = 0; round < 3; round++) {
      const errors = await Promise.all(calls().map(failure));
      expect(errors.map(({ code }) => code)).toEqual(Array(4).fill('AUTH_FAILED'));
    }
    expect(simulator.failedAttempts).toBe(1);
    expect(wire.steps.filter((step) => step === 'connect')).toHaveLength(2);
  });
}
