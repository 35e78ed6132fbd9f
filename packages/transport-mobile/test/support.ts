import { memoryLedger } from '@acr3901/keys';
import { openBluetooth } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { app } from '@acr3901-internal/testing/phone/libraries';
import { hurry } from '@acr3901-internal/testing/phone/time';

export { PHONES } from '@acr3901-internal/testing/phone/libraries';

export function device(serial = '000001', extras = {}) {
  const endpoint = new SimulatedReader({ card: isoCard(), serial });
  return { serial, endpoint, name: endpoint.name, ...extras };
}

/** Any device that is no reader. */
export const speaker = () => device('999999', { name: 'Speaker' });

/** An app on a phone, on a virtual clock. */
export function start(kind, devices = [device()]) {
  const clock = hurry();
  return { ...app(kind, devices), clock, devices };
}

export const errorOf = (call: Promise<unknown>) =>
  call.then(
    () => Promise.reject(new Error('The call did not fail.')),
    (error) => error,
  );

export const open = (endpoint, options = {}) =>
  openBluetooth(endpoint, { ledger: memoryLedger(), ...options });
