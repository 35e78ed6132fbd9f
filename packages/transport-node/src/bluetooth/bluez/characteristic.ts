import type { GattCharacteristic } from '@acr3901-internal/link/gatt';
import type { BluezAdapter } from './adapter.js';
import { CHARACTERISTIC } from './objects.js';

/** bluetoothd reports a notification, and also the answer to a read, as a change of `Value`. */
export function characteristic({ bus, objects }: BluezAdapter, path: string): GattCharacteristic {
  const { UUID: uuid = '', Flags: flags = [] } = objects.get(path) ?? {};
  const type = flags.includes('write-without-response') ? 'command' : 'request';
  const listeners: ((value: Buffer) => void)[] = [];
  /** The changes during a read. */
  let held: Buffer[] | undefined;
  const notify = (value: Buffer): void => {
    for (const listener of listeners) listener(value);
  };
  objects.watch((changed, { Value: value }) => {
    if (changed !== path || !value) return;
    if (held) held.push(value);
    else notify(value);
  });
  return {
    uuid,
    async write(packet) {
      const options = [['type', ['s', type]]];
      await bus.call(path, `${CHARACTERISTIC}.WriteValue`, 'aya{sv}', Buffer.from(packet), options);
    },
    async read() {
      const changes: Buffer[] = [];
      held = changes;
      const answer = (await bus.call(path, `${CHARACTERISTIC}.ReadValue`, 'a{sv}', [])) as Buffer;
      held = undefined;
      const echo = changes.findIndex((value) => value.equals(answer));
      changes.filter((_, i) => i !== echo).forEach(notify);
      return answer;
    },
    async subscribe(listener) {
      const isFirst = listeners.push(listener) === 1;
      if (isFirst) await bus.call(path, `${CHARACTERISTIC}.StartNotify`);
    },
  };
}
