import type { Acr3901Error } from '@acr3901/types';
import type { Budget } from '@acr3901-internal/link/budget';
import { wait } from '@acr3901-internal/link/wait';
import { CONNECTING, linkError, linkLost, readerBusy } from '../errors.js';
import type { Connection, Service } from '../stack.js';
import type { Adapter } from './adapter.js';
import type { Characteristic, Peripheral } from './api.js';
import { characteristic } from './characteristic.js';
import { connectDirectly, rawHci } from './hci.js';
import { cancelConnect, disconnect } from './teardown.js';

/**
 * In HCI units: an interval of 7.5 to 15 ms, since every packet costs one, and 4 s of silence
 * before the link counts as lost. noble's 420 ms would drop it at any short fade.
 */
const PARAMETERS = { minInterval: 6, maxInterval: 12, latency: 0, timeout: 400 };

/** A failure leaves no connection, made or pending. */
export async function connect(
  adapter: Adapter,
  peripheral: Peripheral,
  left: Budget,
): Promise<Connection> {
  // Many adapters refuse to connect while they scan.
  await wait(adapter.tidied, 'Ending the scan', left());
  if (peripheral.state === 'connected' || peripheral.state === 'connecting') {
    throw readerBusy('this program');
  }
  const hci = rawHci(adapter.noble);
  const start = (): Promise<void> => peripheral.connectAsync(PARAMETERS);
  let release = (): void => {};
  try {
    const connected = new Promise<void>((resolve, reject) => {
      release = adapter.hold(reject);
      (hci ? connectDirectly(hci, start) : start()).then(resolve, reject);
    });
    await wait(connected, CONNECTING, left());
    return connection(adapter, peripheral);
  } catch (cause) {
    adapter.tidy(cancelConnect(peripheral));
    throw linkError(CONNECTING, cause);
  } finally {
    release();
  }
}

function connection(adapter: Adapter, peripheral: Peripheral): Connection {
  const overHci = adapter.noble._bindings?._hci !== undefined;
  const used: Characteristic[] = [];
  let onDrop = (_cause: unknown): void => {};
  const lost = new Promise<Acr3901Error>((resolve) => {
    onDrop = (cause) => resolve(linkLost(cause));
  });
  peripheral.on('disconnect', onDrop);
  const release = adapter.hold((cause) => {
    // @abandonware/noble goes on believing in connections that went with the adapter.
    peripheral.state = 'disconnected';
    onDrop(cause);
  });
  return {
    lost,
    async services() {
      return (await peripheral.discoverServicesAsync([])).map(
        (service): Service => ({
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
