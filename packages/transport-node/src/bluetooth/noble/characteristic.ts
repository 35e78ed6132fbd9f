import type { GattCharacteristic } from '@acr3901-internal/link/gatt';
import type * as noble from './api.js';

/**
 * noble reports answers to reads and notifications by one event, with a flag. macOS derives that
 * flag from a single "a read is pending" for all characteristics, so a card event during a read is
 * marked as the answer, and the answer as a notification. The flag is `exact` only over HCI.
 */
export function characteristic(own: noble.Characteristic, exact: boolean): GattCharacteristic {
  let answer: ((value: Buffer) => void) | undefined;
  const listeners: ((value: Buffer) => void)[] = [];
  own.on('data', (value: Buffer | null, isNotification: boolean, error?: Error | null) => {
    if (!value || error) return;
    if (answer && !(exact && isNotification)) {
      answer(value);
      answer = undefined;
    } else {
      for (const listener of listeners) listener(value);
    }
  });
  return {
    uuid: own.uuid,
    write: (packet) =>
      own.writeAsync(Buffer.from(packet), own.properties.includes('writeWithoutResponse')),
    read: () =>
      new Promise((resolve, reject) => {
        answer = resolve;
        own.readAsync().catch(reject);
      }),
    async subscribe(listener) {
      listeners.push(listener);
      let refused = false;
      // On macOS @abandonware/noble drops the error, but not the state.
      const onState = (notifying: boolean): void => {
        refused = notifying === false;
      };
      own.on('notify', onState);
      await own.subscribeAsync().finally(() => own.off('notify', onState));
      if (refused) throw new Error('the reader refused');
    },
  };
}
