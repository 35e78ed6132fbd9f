import { toHex } from '@acr3901/codec';
import { echo } from '@acr3901-internal/testing/cards';
import { expect } from 'vitest';
import { failure } from './rig.js';

/** Longer than any test, so that a call which ends was not ended by its time-out. */
export const PATIENT = { timeout: 86_400_000 };

export const numbered = (n: number) => echo(Uint8Array.of(n));

export async function expectWorking(card) {
  expect(toHex(await card.exchange(numbered(0xaa)))).toBe('AA9000');
}

/** Queues five APDUs, and resolves while the card is working on the second. */
export async function duringSecondOfFive(card, inserted) {
  const first = inserted.holdNext();
  const [done, ...rest] = [1, 2, 3, 4, 5].map((n) => card.transmit(numbered(n), PATIENT));
  const failures = Promise.all(rest.map(failure));
  await first.reached;
  const second = inserted.holdNext();
  first.release();
  expect((await done).data).toEqual(Uint8Array.of(1));
  await second.reached;
  return {
    release: second.release,
    async expectAll(code: string) {
      expect((await failures).map((error) => [error.code, error.outcomeUnknown])).toEqual(
        [true, false, false, false].map((outcomeUnknown) => [code, outcomeUnknown]),
      );
      expect(inserted.seen).toEqual([1, 2].map((n) => toHex(numbered(n))));
    },
  };
}

/** Why a Bluetooth reader may not be found. */
export const HINTS = [/switch/, /awake/, /in range/, /connected (to|elsewhere)/];

/** What a stack may make of a reader that is off. */
export const GONE = /^(DISCONNECTED|UNAVAILABLE|NOT_FOUND)$/;
