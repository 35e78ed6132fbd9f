import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { expect, onTestFinished, vi } from 'vitest';
import { fakeClock } from '../clock.js';
import { createNoble, onHci } from './links.js';

export const NOBLES = ['@abandonware/noble', '@stoprocent/noble'];

/** A simulated reader whose id is `c0ffee` and its six digits. */
export function device(serial = '000001', extras = {}) {
  const endpoint = new SimulatedReader({ card: isoCard(), serial });
  const address = `c0:ff:ee:${serial.match(/../g)?.join(':')}`;
  return { address, name: endpoint.name, endpoint, ...extras };
}

/** A fake adapter on a fake clock, for one test. */
export function air(devices) {
  // noble prints its advice.
  vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => void vi.restoreAllMocks());
  const controller = onHci(devices);
  return { controller, ...fakeClock(() => controller.outbox.length > 0) };
}

/** The same, with a new instance of the real package on it. */
export function bench(name: string, devices = [device()]) {
  const rig = air(devices);
  return { ...rig, noble: createNoble(name), devices };
}

/** Connects, checks that the link still works after a while, closes it, and lets `idle` ms pass. */
export async function visit(endpoint, { run, pass }, idle: number) {
  const link = await run(endpoint.connect());
  await pass(3000);
  expect(await run(link.read('manufacturer'))).toHaveLength(3);
  await run(link.close());
  await pass(idle);
}
