import { Acr3901Error } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import type { GattDevice } from '@acr3901-internal/link/gatt';
import type { Scanner } from '@acr3901-internal/link/scan';
import { scanRefused } from '../errors.js';
import type { Stack } from '../stack.js';
import { Adapter } from './adapter.js';
import type { Noble, Peripheral } from './api.js';
import { connect } from './connection.js';
import type { NobleName } from './errors.js';
import { rawHci, watchScan } from './hci.js';
import { loadNoble } from './load.js';

const STOP_TIME = 1000;

const own = new Map<NobleName, Adapter>();
const given = new WeakMap<object, Adapter>();

/** Our own instance of a package, which is loaded on first use. */
function ownAdapter(name: NobleName): Adapter {
  const adapter = own.get(name) ?? new Adapter(loadNoble(name, () => own.delete(name)));
  own.set(name, adapter);
  return adapter;
}

function givenAdapter(noble: object): Adapter {
  if (typeof (noble as Partial<Noble> | null)?.startScanningAsync !== 'function') {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      "The noble option must be a noble instance, such as the package's default export.",
    );
  }
  const adapter = given.get(noble) ?? new Adapter({ noble: noble as Noble });
  given.set(noble, adapter);
  return adapter;
}

function scanner(adapter: Adapter): Scanner<GattDevice> {
  const { noble } = adapter;
  const hci = rawHci(noble);
  return (onDevice, fail) => {
    const onDiscover = (peripheral: Peripheral): void => {
      const { id, address, rssi, advertisement } = peripheral;
      const { localName: name, serviceUuids: services } = advertisement;
      onDevice({
        id,
        address,
        rssi,
        name,
        services,
        connect: (left) => connect(adapter, peripheral, left),
      });
    };
    const refuse = (cause: unknown): void => fail(scanRefused(cause));
    // With duplicates filtered, noble never reports a device that sends no scan response.
    const start = (): void => void noble.startScanningAsync([], true).catch(refuse);
    const release = adapter.hold(fail);
    noble.on('discover', onDiscover);
    const unwatch = hci && watchScan(hci, start, refuse);
    if (!hci) start();
    return () => {
      unwatch?.();
      noble.off('discover', onDiscover);
      adapter.addCleanup(
        wait(noble.stopScanningAsync(), 'Ending the scan', { timeout: STOP_TIME }),
      );
      release();
    };
  };
}

function over(find: () => Adapter): Stack {
  return {
    async use(left, work) {
      checkSignal('Starting Bluetooth', left().signal);
      const adapter = find();
      return adapter.use(left, () => work(scanner(adapter)));
    },
  };
}

export const ownNoble = (name: NobleName): Stack => over(() => ownAdapter(name));
export const givenNoble = (noble: object): Stack => over(() => givenAdapter(noble));
