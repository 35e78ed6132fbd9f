import { expect, test } from 'vitest';
import { CHANNELS, DISTURBANCES, OPERATION_FAULTS, PACKET_FAULTS, ROUTES } from './plan.js';
import { runSchedule } from './schedule.js';
import { soak, total } from './soak.js';

const CALLS =
  'open connect waitForCard presence battery escape transmit exchange transaction reset disconnect close';
const ERRORS =
  'ABORTED AUTH_FAILED CARD_REMOVED DISCONNECTED NO_CARD PROTOCOL READER_ERROR TIMEOUT';

test.each([
  ['real', 'every rule'],
  ['damage', 'settling, typed errors and no leak'],
])('1,500 schedules in the mode %s keep %s', { timeout: 600_000 }, async (mode) => {
  const { counts, failures } = await soak(1, 1500, mode);
  expect(failures).toEqual([]);

  const packetFaults = ['Bluetooth', 'USB'].flatMap((link) =>
    CHANNELS.flatMap((channel) =>
      PACKET_FAULTS[mode].map((fault) => `${link} ${channel} ${fault}`),
    ),
  );
  const expected = [
    ...[...packetFaults, ...DISTURBANCES, ...OPERATION_FAULTS].map((kind) => `fault: ${kind}`),
    ...ROUTES.flatMap((route) => [`card: T=0 over ${route}`, `card: T=1 over ${route}`]),
    ...CALLS.split(' ').map((name) => `done: ${name}`),
    ...ERRORS.split(' ').map((code) => `call: ${code}`),
    'card: GET RESPONSE',
    'card: chained APDU',
    'event: reconnected',
    'end: key not tried again',
    'end: reconnection is off',
  ];
  expect(expected.filter((name) => !(counts[name] >= 5))).toEqual([]);

  expect(counts['call: ok'] / total(counts, 'call')).toBeGreaterThan(0.6);
  expect(counts['end: recovered']).toBeGreaterThan(750);
});

test('a seed always gives the same schedule, with a log or without', async () => {
  const logs = new Set();
  for (let seed = 1; seed <= 40; seed++) {
    const outcome = await runSchedule(seed, 'damage', true);
    expect(await runSchedule(seed, 'damage', true)).toEqual(outcome);
    expect(await runSchedule(seed, 'damage')).toEqual({ ...outcome, log: undefined });
    logs.add(outcome.log.join());
  }
  expect(logs.size).toBe(40);
});
