import os from 'node:os';
import type { Acr3901Error } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import type { Deadline } from '@acr3901-internal/link/deadline';
import { CONNECTING, linkError, linkLost, readerBusy } from '@acr3901-internal/link/errors';
import type { GattConnection, GattService } from '@acr3901-internal/link/gatt';
import { Bus } from '../bluez/bus.js';
import type { Adapter } from './adapter.js';
import type { Characteristic, Peripheral } from './api.js';
import { characteristic } from './characteristic.js';
import { stateError } from './errors.js';
import { connectDirectly, rawHci } from './hci.js';
import { cancelConnect, disconnect, holdUntilDiscovered } from './teardown.js';

/**
 * In HCI units: an interval of 7.5 to 15 ms, since every packet costs one, and 4 s of silence
 * before the link counts as lost. noble's 420 ms would drop it at any short fade.
 */
const PARAMETERS = { minInterval: 6, maxInterval: 12, latency: 0, timeout: 400 };
/** On the way to the kernel, the native code takes each value's low byte as signed. */
const KERNEL_PARAMETERS = { ...PARAMETERS, timeout: 0x17f };

/** A failure leaves no connection, made or pending. */
export async function connect(
  adapter: Adapter,
  peripheral: Peripheral,
  left: Deadline,
): Promise<GattConnection> {
  // Many adapters refuse to connect while they scan.
  await wait(adapter.cleanedUp, 'Ending the scan', left());
  if (adapter.noble.state !== 'poweredOn') throw stateError(adapter.noble.state);
  if (peripheral.state === 'connected' || peripheral.state === 'connecting') {
    throw readerBusy('this program');
  }
  const hci = rawHci(adapter.noble);
  const plainly = (): Promise<void> => peripheral.connectAsync(PARAMETERS);
  const contested = hci && (await isContested(left));
  await attempt(adapter, peripheral, left, hci ? () => connectDirectly(hci, plainly) : plainly);
  if (contested) {
    // That showed that the reader is there, so the kernel's blocking call will return.
    await wait(disconnect(peripheral), CONNECTING, left());
    await attempt(adapter, peripheral, left, () => peripheral.connectAsync(KERNEL_PARAMETERS));
  }
  return connection(adapter, peripheral);
}

/**
 * A running bluetoothd may take a connection that was made past the kernel, and soon ends it. One
 * made through the kernel is safe from it, but since Linux 6.10 that fails after noble has scanned.
 */
async function isContested(left: Deadline): Promise<boolean> {
  const [major, minor] = os.release().split('.').map(Number);
  if (major > 6 || (major === 6 && minor >= 10)) return false;
  const bus = await Bus.open(left).catch(() => undefined);
  bus?.close();
  return bus !== undefined;
}

async function attempt(
  adapter: Adapter,
  peripheral: Peripheral,
  left: Deadline,
  start: () => Promise<void>,
): Promise<void> {
  checkSignal(CONNECTING, left().signal);
  let release = (): void => {};
  try {
    const connected = new Promise<void>((resolve, reject) => {
      release = adapter.hold(reject);
      start().then(resolve, reject);
    });
    await wait(connected, CONNECTING, left());
  } catch (cause) {
    adapter.addCleanup(cancelConnect(peripheral));
    throw linkError(CONNECTING, cause);
  } finally {
    release();
  }
}

function connection(adapter: Adapter, peripheral: Peripheral): GattConnection {
  const overHci = adapter.noble._bindings?._hci !== undefined;
  const used: Characteristic[] = [];
  let onLost = (_cause: unknown): void => {};
  const lost = new Promise<Acr3901Error>((resolve) => {
    onLost = (cause) => resolve(linkLost(cause));
  });
  // @stoprocent/noble reports the drop just before the adapter's state, which is the better cause.
  const onDrop = (cause: unknown): void => queueMicrotask(() => onLost(cause));
  peripheral.on('disconnect', onDrop);
  const release = adapter.hold((cause) => {
    // @abandonware/noble goes on believing in connections that went with the adapter.
    peripheral.state = 'disconnected';
    onLost(cause);
  });
  return {
    lost,
    async services() {
      if (process.platform === 'win32') holdUntilDiscovered(adapter, peripheral);
      return (await peripheral.discoverServicesAsync([])).map(
        (service): GattService => ({
          uuid: service.uuid,
          async characteristics() {
            const found = await service.discoverCharacteristicsAsync([]);
            used.push(...found);
            return found.map((one) => characteristic(one, overHci));
          },
        }),
      );
    },
    async disconnect() {
      peripheral.off('disconnect', onDrop);
      for (const one of used) one.removeAllListeners('data');
      await disconnect(peripheral);
      release();
    },
  };
}
