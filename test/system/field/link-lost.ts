import { nextEvent } from '@acr3901-internal/testing/cards';
import { expect } from 'vitest';
import { duringSecondOfFive, expectWorking, GONE, numbered } from './calls.js';
import { failure, type Rig, situation } from './rig.js';

export function linkLost(rig: Rig) {
  situation(rig, 'the link drops during the second of five calls', async (scene) => {
    const reader = await scene.open();
    const card = await reader.connect();
    const calls = await duringSecondOfFive(card, scene.inserted);
    await scene.switchOff();
    await calls.expectAll('DISCONNECTED');
    calls.release();
    scene.newCard();
    await scene.switchOn();
    await expectWorking(await reader.connect());
    const error = await failure(card.exchange(numbered(6)));
    expect([error.code, error.message]).toEqual(['CARD_REMOVED', expect.stringMatching(/link/)]);
  });

  situation(rig, 'the reader goes while idle, and comes back', async (scene) => {
    const reader = await scene.open();
    await reader.connect();
    const lost = nextEvent(reader, 'disconnected');
    await scene.switchOff('idle');
    await lost;
    expect((await failure(reader.connect())).code).toMatch(GONE);
    await scene.switchOn();
    await expectWorking(await reader.connect());
  });
}
