import { Acr3901Error } from '@acr3901/types';
import { noAdapter, noPermission, switchedOff } from '../errors.js';

export type NobleName = '@abandonware/noble' | '@stoprocent/noble';

/** Advice that depends on the system. Every other Unix gets Linux's. */
const ADVICE = {
  linux: {
    compiler: 'a C++ compiler, make and Python (on Debian: sudo apt install g++ make python3)',
    alternative: 'Where bluetoothd runs, the bluez stack needs neither root nor a compiler.',
    permission:
      'Run as root, or allow Node to use it: ' +
      'sudo setcap cap_net_raw+eip "$(readlink -f "$(command -v node)")".',
    power: 'Turn Bluetooth on, or without bluetoothd: sudo hciconfig hci0 up',
  },
  darwin: {
    compiler: "Xcode's compiler (xcode-select --install)",
    alternative: 'The @stoprocent/noble stack needs no compiler.',
    permission:
      'Allow Bluetooth for this program, or for its terminal, in the privacy settings: System ' +
      'Settings > Privacy & Security > Bluetooth.',
    power: 'Turn Bluetooth on in System Settings.',
  },
  win32: {
    compiler: "Visual Studio's C++ compiler and Python",
    alternative: 'The @stoprocent/noble stack needs no compiler.',
    permission:
      'Let apps use it in the privacy settings: Settings > Privacy & security > Other devices.',
    power: 'Turn Bluetooth on in Settings > Bluetooth & devices.',
  },
};

function advice(): typeof ADVICE.linux {
  const { platform } = process;
  return platform === 'darwin' || platform === 'win32' ? ADVICE[platform] : ADVICE.linux;
}

function forbidden(cause?: unknown): Acr3901Error {
  const { permission, alternative } = advice();
  return noPermission(
    process.platform === 'linux' ? `${permission} ${alternative}` : permission,
    cause,
  );
}

/** What to do if a noble does not load. */
export function installAdvice(name: NobleName): string {
  const { compiler, alternative } = advice();
  if (process.platform === 'win32' && process.arch === 'arm64') {
    return `It has no binary for Windows on ARM64. Use the x64 build of Node, or install ${compiler}, then repeat your npm install with --include=optional.`;
  }
  return name === '@stoprocent/noble'
    ? 'Repeat your npm install with --include=optional. The module comes ready built.'
    : `Install ${compiler}, then run npm install ${name}, with -g for a global command. ${alternative}`;
}

/** macOS leaves the state unknown for as long as it shows its permission prompt. */
export const isAskingPermission = (state: string): boolean =>
  state === 'unknown' && process.platform === 'darwin';

/** Why an adapter in this state cannot be used. */
export function stateError(state: string): Acr3901Error {
  if (state === 'unsupported') return noAdapter();
  if (state === 'unauthorized') return forbidden();
  if (state === 'poweredOff') return switchedOff(advice().power);
  if (isAskingPermission(state)) {
    return new Acr3901Error('UNAVAILABLE', 'macOS has not yet given permission to use Bluetooth.', {
      reason: 'no-permission',
      remedy: `Answer its prompt, and try again. If there is none: ${advice().permission}`,
    });
  }
  return new Acr3901Error('UNAVAILABLE', 'The Bluetooth adapter did not start.', {
    reason: 'no-adapter',
    remedy: 'Check that there is one and that Bluetooth is on.',
  });
}

const textOf = (cause: unknown): string =>
  `${(cause as NodeJS.ErrnoException | undefined)?.code} ${cause}`;

/** Why a noble that was loaded could not start. A 'warning' event gives a bare string. */
export function startError(cause: unknown): Acr3901Error {
  const text = textOf(cause);
  if (/EPERM|EACCES|LIBUSB_ERROR_ACCESS/.test(text)) return forbidden(cause);
  if (!/EBUSY|LIBUSB_ERROR_BUSY/.test(text)) return noAdapter(cause);
  return new Acr3901Error('UNAVAILABLE', 'The Bluetooth adapter is busy.', {
    cause,
    reason: 'adapter-busy',
    remedy: 'Stop the program that holds it, or choose another adapter with NOBLE_HCI_DEVICE_ID.',
  });
}

/** Why an instance could not be made. Only then does @abandonware/noble load its native part. */
export function createError(name: NobleName, error: unknown): Acr3901Error {
  const fromLoading = error instanceof Acr3901Error;
  if (fromLoading && error.reason === 'bundled') return error;
  const cause = fromLoading ? error.cause : error;
  if (!fromLoading && !/MODULE_NOT_FOUND|ERR_DLOPEN_FAILED|No native build/.test(textOf(cause))) {
    return startError(cause);
  }
  return new Acr3901Error(
    'UNAVAILABLE',
    `The module ${name} is not installed, or its native part is not built for this Node.`,
    { cause, reason: 'module-missing', remedy: installAdvice(name) },
  );
}
