import { type CcidMessage, decodeCcidMessage, encodeCcidMessage, splitBytes } from '@acr3901/codec';
import type { UsbLink } from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';
import type { Device } from '../device.js';
import { Wire } from '../wire.js';
import type { LineOptions } from './card-line.js';
import { classDescriptor, type UsbLevel } from './descriptors.js';
import { UsbFirmware } from './firmware.js';

const PACKET = 64;

/** Attaches a USB link to the device. Replies come in 64-byte packets, as on the bus. */
export function usbLink(
  device: Device,
  id: string,
  level: UsbLevel,
  options: LineOptions,
): UsbLink {
  const wire = new Wire<'bulk' | 'interrupt'>(0);
  const firmware = new UsbFirmware(device, level, options);
  const commands = new Mutex();

  const drop = (cause?: Error): void => {
    if (wire.ended) return;
    device.attachment = undefined;
    wire.end(cause);
  };
  const send = (reply: CcidMessage, how?: 'plain' | 'corrupt'): void => {
    const bytes = encodeCcidMessage(reply);
    if (how === 'corrupt') bytes[3] = 0x55;
    for (const packet of splitBytes(bytes, PACKET)) wire.emit('bulk', packet);
    if (bytes.length % PACKET === 0) wire.emit('bulk', []);
  };
  const serve = async (command: CcidMessage): Promise<void> => {
    if (wire.ended) return;
    await device.faults.serve(
      {
        ...firmware.responder(command),
        send,
        dropLink: () => drop(new Error('The simulated reader was unplugged.')),
        removeCard: () => device.remove(),
      },
      wire,
    );
  };

  device.attachment = {
    drop,
    signal(event) {
      if (event === 'inserted') wire.emit('interrupt', [0x50, 0x03]);
      if (event === 'removed') wire.emit('interrupt', [0x50, 0x02]);
    },
  };
  return {
    id,
    descriptor: classDescriptor(level),
    closed: wire.closed,
    cardError: () => device.takeCardError(),
    async write(message) {
      const command = decodeCcidMessage(message);
      await wire.transfer(() => {
        void commands.run(() => serve(command));
      });
    },
    subscribe: (to, listener) => wire.subscribe(to, listener),
    close: async () => drop(),
  };
}
