import { Acr3901Error } from '@acr3901/types';
import { noPermission, switchedOff } from '../errors.js';

const START_BLUEZ = 'Install BlueZ and start it: sudo systemctl start bluetooth';

export const noBus = (cause?: unknown): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', "The system's D-Bus, and so bluetoothd, cannot be reached.", {
    cause,
    reason: 'no-service',
    remedy: `In a container, mount the host's /run/dbus. Otherwise: ${START_BLUEZ}`,
  });

export const noDaemon = (): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', 'bluetoothd is not running.', {
    reason: 'no-service',
    remedy: START_BLUEZ,
  });

export const poweredOff = (): Acr3901Error =>
  switchedOff('Turn Bluetooth on: rfkill unblock bluetooth && bluetoothctl power on');

/** An error reply. Those that mean the same whatever was called become our own. */
export function replyError({ name, message }: { name: string; message: string }): Error {
  const cause = Object.assign(new Error(message || name), { name });
  switch (name) {
    case 'org.freedesktop.DBus.Error.NameHasNoOwner':
    case 'org.freedesktop.DBus.Error.ServiceUnknown':
      return noDaemon();
    case 'org.freedesktop.DBus.Error.AccessDenied':
      return noPermission(
        'Join the group that may use bluetoothd, and log in again: sudo usermod -aG bluetooth "$USER"',
        cause,
      );
    case 'org.bluez.Error.NotReady':
      return poweredOff();
    default:
      return cause;
  }
}
