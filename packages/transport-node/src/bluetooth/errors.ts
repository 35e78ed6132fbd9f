import { Acr3901Error } from '@acr3901/types';

const NO_ADAPTER =
  'No Bluetooth Low Energy adapter was found. Plug one in and start the program again, or ' +
  'connect the reader by USB.';

const NO_PERMISSION =
  process.platform === 'linux'
    ? 'No permission to use the Bluetooth adapter. Run as root, or allow Node to use it: ' +
      'sudo setcap cap_net_raw+eip "$(readlink -f "$(command -v node)")"'
    : 'No permission to use the Bluetooth adapter. Allow Bluetooth for this program, or for its ' +
      "terminal, in the system's privacy settings.";

const BY_STATE: Record<string, string | undefined> = {
  unsupported: NO_ADAPTER,
  unauthorized: NO_PERMISSION,
  poweredOff: 'The Bluetooth adapter is switched off or unplugged. Turn Bluetooth on.',
};

/** Why an adapter in this state cannot be used. */
export const stateError = (state: string): Acr3901Error =>
  new Acr3901Error(
    'UNAVAILABLE',
    BY_STATE[state] ??
      'The Bluetooth adapter did not start. Check that there is one and that Bluetooth is on.',
  );

/** Why noble could not be loaded or started. A 'warning' event gives a bare string. */
export function startError(cause: unknown): Acr3901Error {
  const text = `${(cause as NodeJS.ErrnoException | undefined)?.code} ${cause}`;
  const unavailable = (message: string): Acr3901Error =>
    new Acr3901Error('UNAVAILABLE', message, { cause });
  if (/MODULE_NOT_FOUND|ERR_DLOPEN_FAILED|No native build/.test(text)) {
    return unavailable(
      'The Bluetooth module @abandonware/noble is not installed, or its native part is not built ' +
        'for this Node. Install a C++ compiler, make and Python (on Debian: sudo apt install ' +
        'g++ make python3), then repeat your npm install with --include=optional.',
    );
  }
  if (/EPERM|EACCES|LIBUSB_ERROR_ACCESS/.test(text)) return unavailable(NO_PERMISSION);
  if (/EBUSY|LIBUSB_ERROR_BUSY/.test(text)) {
    return unavailable(
      'The Bluetooth adapter is busy. Stop the program that holds it, or choose another adapter ' +
        'with NOBLE_HCI_DEVICE_ID.',
    );
  }
  return unavailable(NO_ADAPTER);
}

/** Passes our own errors on, and reports noble's, some of which are strings, as a lost link. */
export const linkError = (what: string, cause: unknown): Acr3901Error =>
  cause instanceof Acr3901Error
    ? cause
    : new Acr3901Error(
        'DISCONNECTED',
        `${what} failed (${cause instanceof Error ? cause.message : cause}). Check that the ` +
          'reader is on and in range.',
        { cause },
      );
