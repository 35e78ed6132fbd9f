import { Acr3901Error } from '@acr3901/types';
import { textOf } from '@acr3901-internal/link/errors';
import type { Driver, UnavailableReason } from './driver.js';

const ADVICE: Record<UnavailableReason, [problem: string, remedy: string]> = {
  'bluetooth-off': ['Bluetooth is switched off.', "Turn it on in the phone's settings."],
  'no-adapter': [
    'This device has no Bluetooth Low Energy.',
    'Use a real phone: the iOS simulator has none.',
  ],
  'no-permission': [
    'The app has no permission to use Bluetooth.',
    "Allow it in the phone's settings for this app. Android calls it Nearby devices, or " +
      'Location before version 12.',
  ],
  'location-off': [
    'Location is switched off, which keeps Android from reporting Bluetooth devices.',
    "Turn location on in the phone's settings.",
  ],
  'restart-needed': [
    'The Bluetooth library still holds a connection to the reader that has ended.',
    'Close the app completely, and start it again.',
  ],
};

/** Two of the libraries give only text, and all of them pass on Android's own exceptions as text. */
const PATTERNS = [
  [/permission/i, 'no-permission'],
  [/no bluetooth support|BLE (is not|unsupported)/i, 'no-adapter'],
  [
    /could not find peripheral|device not found|wrong uuid|invalid (peripheral|device)|valid bluetooth address/i,
    'unknown-id',
  ],
] as const;

export const ignore = (): undefined => undefined;

export function unavailable(reason: UnavailableReason, cause?: unknown): Acr3901Error {
  const [problem, remedy] = ADVICE[reason];
  return new Acr3901Error('UNAVAILABLE', problem, { reason, remedy, cause });
}

/** Our own error, or the one for a cause that has a remedy of its own. */
export function recognize(driver: Driver, cause: unknown): Acr3901Error | undefined {
  if (cause instanceof Acr3901Error) return cause;
  const text = textOf(cause);
  if (text.includes('NSBluetoothAlwaysUsageDescription')) {
    return new Acr3901Error('UNAVAILABLE', 'The app does not declare its use of Bluetooth.', {
      reason: 'no-permission',
      remedy: 'Add NSBluetoothAlwaysUsageDescription to its Info.plist, and build it again.',
      cause,
    });
  }
  const meaning = driver.classify?.(cause) ?? PATTERNS.find(([sign]) => sign.test(text))?.[1];
  if (meaning !== 'unknown-id') return meaning && unavailable(meaning, cause);
  return new Acr3901Error('NOT_FOUND', 'This phone knows no device with that id.', {
    remedy: 'Find the reader by its name: on iOS its id differs from phone to phone.',
    cause,
  });
}

/** For a failure to start the library or a scan. */
export const radioError = (driver: Driver, what: string, cause: unknown): Acr3901Error =>
  recognize(driver, cause) ??
  new Acr3901Error('UNAVAILABLE', `${what} failed (${textOf(cause)}).`, {
    remedy: 'Try again in half a minute, or turn Bluetooth off and on.',
    cause,
  });

/** Catches the usual slips: a class in place of its instance, or another library's object. */
export function checkLibrary<Library>(
  library: Library,
  method: keyof Library & string,
  expected: string,
): void {
  if (typeof library?.[method] === 'function') return;
  throw new Acr3901Error('INVALID_ARGUMENT', `The first argument has no method ${method}.`, {
    remedy: `Pass ${expected}.`,
  });
}
