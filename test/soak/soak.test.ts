import { expect, test } from 'vitest';
import { BLIND_SPOTS } from './ledger.js';
import { CHANNELS, HITCHES, MISHAPS, PACKET_FAULTS, ROUTES } from './plan.js';
import { runSchedule } from './schedule.js';
import { formatCounts, formatVerdict, soak, total } from './soak.js';

const CALLS =
  'open connect waitForCard presence battery escape transmit exchange transaction reset disconnect close';
const ERRORS =
  'ABORTED AUTH_FAILED CARD_REMOVED DISCONNECTED NO_CARD PROTOCOL READER_ERROR TIMEOUT';

test('2,000 schedules keep every rule', { timeout: 600_000 }, async () => {
  const { counts, failures } = await soak(1, 2000);
  process.stdout.write(`${formatCounts(counts)}\n${formatVerdict(counts, failures.length)}\n`);
  expect(failures).toEqual([]);

  const packetFaults = ['Bluetooth', 'USB'].flatMap((link) =>
    CHANNELS.flatMap((channel) => PACKET_FAULTS.map((fault) => `${link} ${channel} ${fault}`)),
  );
  const expected = [
    ...[...packetFaults, ...MISHAPS, ...HITCHES].map((kind) => `fault: ${kind}`),
    ...ROUTES.flatMap((route) => [`card: T=0 over ${route}`, `card: T=1 over ${route}`]),
    ...BLIND_SPOTS.map((spot) => `undetectable: ${spot}`),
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
  expect(counts['end: recovered']).toBeGreaterThan(1000);
  expect(total(counts, 'excused') / total(counts, 'done')).toBeLessThan(0.01);
});

test('a seed always gives the same schedule, with a log or without', async () => {
  const logs = new Set();
  for (let seed = 1; seed <= 40; seed++) {
    const outcome = await runSchedule(seed, true);
    expect(await runSchedule(seed, true)).toEqual(outcome);
    expect(await runSchedule(seed)).toEqual({ ...outcome, log: undefined });
    logs.add(outcome.log.join());
  }
  expect(logs.size).toBe(40);
});
