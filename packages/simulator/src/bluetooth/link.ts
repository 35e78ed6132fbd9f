import { encodeUtf8, FrameAssembler, fragment } from '@acr3901/codec';
import { Acr3901Error, GATT, type GattLink } from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';
import { startTimer, type Timer } from '@acr3901-internal/async/timers';
import type { Device } from '../device.js';
import { Wire } from '../wire.js';
import { BluetoothFirmware } from './firmware.js';

const SLEEP_SECONDS = [60, 90, 120, 180];
const STATUS = { removed: 0x02, inserted: 0x03, sleep: 0x04 };

/** Attaches a Bluetooth link to the device. Each packet takes one connection interval. */
export function bluetoothLink(
  device: Device,
  identity: { id: string; name: string },
  interval: number,
): GattLink {
  const { settings } = device;
  const wire = new Wire<'response' | 'status' | 'battery'>(interval);
  const firmware = new BluetoothFirmware(device);
  const assembler = new FrameAssembler();
  const commands = new Mutex();
  let idleTimer: Timer | undefined;

  const drop = (cause?: Error): void => {
    if (wire.ended) return;
    clearTimeout(idleTimer);
    device.attachment = undefined;
    wire.end(cause);
  };
  const startIdling = (): void => {
    const seconds = SLEEP_SECONDS[settings.sleepOption];
    if (!seconds || wire.ended) return;
    idleTimer = startTimer(seconds * 1000, () => device.sleep());
    // In Node, an idle simulator must not keep the process alive.
    (idleTimer as { unref?(): void }).unref?.();
  };
  const serve = async (frame: Uint8Array): Promise<void> => {
    if (wire.ended) return;
    clearTimeout(idleTimer);
    await device.faults.serve(
      {
        ...firmware.responder(frame, (answer) => {
          for (const packet of fragment(answer)) wire.emit('response', packet);
        }),
        dropLink: () => drop(new Error('The simulated link was dropped.')),
        removeCard: () => device.remove(),
      },
      wire,
    );
    startIdling();
  };

  device.attachment = {
    drop,
    signal(event) {
      if (event === 'battery') wire.emit('battery', [settings.battery]);
      else wire.emit('status', [0x50, STATUS[event]]);
    },
  };
  startIdling();

  const values = {
    battery: () => Uint8Array.of(settings.battery),
    firmware: () => encodeUtf8(settings.firmware),
    manufacturer: () => encodeUtf8('ACS'),
    model: () => encodeUtf8(`acr3901u-s1-${settings.serial}`),
    serial: () => encodeUtf8(`SIM-${settings.serial}`),
  };
  return {
    ...identity,
    closed: wire.closed,
    cardError: () => device.takeCardError(),
    async write(packet) {
      if (packet.length > GATT.packetSize) {
        throw new Acr3901Error(
          'INVALID_ARGUMENT',
          `A packet has at most 20 bytes, not ${packet.length}.`,
        );
      }
      const copy = Uint8Array.from(packet);
      await wire.transfer(() => {
        for (const frame of assembler.push(copy)) void commands.run(() => serve(frame));
      });
    },
    read: (from) => wire.transfer(values[from]),
    subscribe: (to, listener) => wire.subscribe(to, listener),
    close: async () => drop(),
  };
}
