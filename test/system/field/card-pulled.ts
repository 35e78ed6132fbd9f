import { nextEvent } from '@acr3901-internal/testing/cards';
import { expect } from 'vitest';
import { duringSecondOfFive, expectWorking, numbered, PATIENT } from './calls.js';
import { failure, type Rig, situation } from './rig.js';

export function cardPulled(rig: Rig) {
  situation(rig, 'a card inserted before connecting is reported', async ({ open }) => {
    const reader = await open();
    expect(await reader.presence()).toBe('present');
    await expectWorking(await reader.waitForCard());
  });

  situation(rig, 'the card is pulled during the second of five calls', async (scene) => {
    const reader = await scene.open();
    const card = await reader.connect();
    const calls = await duringSecondOfFive(card, scene.inserted);
    const removed = nextEvent(reader, 'cardRemoved');
    await scene.delivered();
    scene.simulator.remove();
    // pcscd looks at the slot only between commands, so there the reader's refusal must come first.
    if (rig.link === 'pcsc') calls.release();
    await calls.expectAll('CARD_REMOVED');
    calls.release();
    await removed;
    expect((await failure(card.exchange(numbered(6)))).message).toMatch(/\(removed\)/);
    scene.newCard();
    await expectWorking(await reader.waitForCard(PATIENT));
  });

  // pcscd has no event to give while a command is under way.
  const silences = rig.link === 'pcsc' ? [true] : [true, false];
  for (const [power, events] of silences.flatMap((one) => [
    ['on', one],
    ['off', one],
  ])) {
    const name = `pulled during power-${power}, with no reply${events ? ' and no event' : ''}`;
    situation(rig, name, async ({ open, inserted, simulator, wire, newCard }) => {
      const reader = await open();
      const card = await reader.connect();
      if (power === 'on') await card.disconnect();
      const pulled = new Promise<void>((resolve) => {
        inserted.reset = () => {
          inserted.reset = () => {};
          wire.fallSilent({ events });
          queueMicrotask(() => resolve(simulator.remove()));
        };
      });
      const options = rig.realTime ? { timeout: 1500 } : {};
      const call = power === 'on' ? reader.connect(options) : card.disconnect(options);
      const [outcome] = await Promise.all([call.catch((error) => error.code), pulled]);
      expect(outcome).toBe(events ? 'TIMEOUT' : { on: 'NO_CARD' }[power]);
      // libccid would wait a minute for the ATR.
      if (rig.link === 'pcsc') wire.speakLate();
      newCard();
      await expectWorking(await reader.waitForCard(PATIENT));
    });
  }

  if (rig.link !== 'bluetooth') return;

  situation(rig, 'the reader sleeps between two APDUs', async ({ open, simulator, delivered }) => {
    const reader = await open();
    const card = await reader.connect();
    await expectWorking(card);
    const asleep = nextEvent(reader, 'sleep');
    await delivered();
    // On a fake clock the reader's own minute runs out.
    if (rig.realTime) simulator.sleep();
    await asleep;
    const error = await failure(card.exchange(numbered(1)));
    expect([error.code, error.message]).toEqual(['CARD_REMOVED', expect.stringMatching(/sleep/)]);
    await expectWorking(await reader.connect());
  });
}
