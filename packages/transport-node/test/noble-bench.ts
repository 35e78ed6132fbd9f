import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { onTestFinished, vi } from 'vitest';
import { Controller } from '../../../test/noble/controller.js';
import { installFakeSocket, requireAsTransport } from '../../../test/noble/fake-socket.js';
import { fakeClock } from '../../../test/support/clock.js';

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
  const controller = new Controller(devices);
  installFakeSocket(controller);
  const before = [...process.listeners('exit'), ...process.listeners('SIGINT')];
  onTestFinished(() => {
    vi.restoreAllMocks();
    for (const event of ['exit', 'SIGINT']) {
      for (const added of process.listeners(event).filter((one) => !before.includes(one))) {
        process.off(event, added);
      }
    }
  });

  return { controller, ...fakeClock(() => controller.outbox.length > 0) };
}

/** The same, with a new instance of the real package on it. */
export function bench(name: string, devices = [device()]) {
  const rig = air(devices);
  const noble =
    name === '@stoprocent/noble'
      ? requireAsTransport(name).withBindings('hci')
      : requireAsTransport(`${name}/with-custom-binding`)();
  return { ...rig, noble, devices };
}
