import { Acr3901Error } from '@acr3901/types';
import { noPermission, switchedOff } from '../errors.js';

const START_BLUEZ = 'Install BlueZ and start it: sudo systemctl start bluetooth';
export const CHOOSE_ADAPTER = 'NOBLE_HCI_DEVICE_ID=1 chooses the adapter hci1.';

/** A Flatpak sees neither the bus nor bluetoothd unless it asks for them. */
function noService(problem: string, remedy: string, cause?: unknown): Acr3901Error {
  return process.env.FLATPAK_ID
    ? new Acr3901Error('UNAVAILABLE', problem, {
        cause,
        reason: 'no-permission',
        remedy: `Give this Flatpak --system-talk-name=org.bluez. If it has that: ${START_BLUEZ}`,
      })
    : new Acr3901Error('UNAVAILABLE', problem, { cause, reason: 'no-service', remedy });
}

export const noBus = (cause?: unknown): Acr3901Error =>
  noService(
    "The system's D-Bus, and so bluetoothd, cannot be reached.",
    `In a container, mount the host's /run/dbus. Otherwise: ${START_BLUEZ}`,
    cause,
  );

export const noDaemon = (): Acr3901Error => noService('bluetoothd is not running.', START_BLUEZ);

export const busRefused = (cause: unknown): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', "The system's D-Bus refuses this program.", {
    cause,
    reason: 'no-permission',
    remedy: "Allow it in the container's or sandbox's policy, such as its AppArmor profile.",
  });

export const noSuchAdapter = (): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', 'NOBLE_HCI_DEVICE_ID names no Bluetooth Low Energy adapter.', {
    reason: 'no-adapter',
    remedy: 'Correct the variable, or unset it.',
  });

export const otherSubscriber = (): Acr3901Error =>
  new Acr3901Error(
    'UNAVAILABLE',
    'The reader is busy: another program on this computer is still subscribed to it, so every packet would arrive twice.',
    {
      reason: 'reader-busy',
      remedy: 'Close that program, or type "notify off" if it is bluetoothctl.',
    },
  );

export const poweredOff = (): Acr3901Error =>
  switchedOff('Turn Bluetooth on: rfkill unblock bluetooth && bluetoothctl power on');

/** An error reply. Those that mean the same whatever was called become our own. */
export function replyError(name: string, message: string): Error {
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
