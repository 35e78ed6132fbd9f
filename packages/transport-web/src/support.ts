import { Acr3901Error } from '@acr3901/types';

/** Whether the browser's Bluetooth is Apple's. */
export const isApple = (): boolean =>
  /Macintosh|iPhone|iPad|iPod/.test(globalThis.navigator?.userAgent ?? '');

/** An iPad calls itself a Mac, and gives itself away by its touch screen. */
function isAppleHandheld({ userAgent = '', maxTouchPoints = 0 }: Partial<Navigator>): boolean {
  return /iPhone|iPad|iPod/.test(userAgent) || (/Macintosh/.test(userAgent) && maxTouchPoints > 1);
}

/**
 * Why this page cannot use Web Bluetooth, if it cannot. It asks the user nothing, so a page can
 * say so before any click.
 * @example button.disabled = webBluetoothProblem() !== undefined;
 */
export function webBluetoothProblem(): Acr3901Error | undefined {
  // First, because an insecure page has no navigator.bluetooth either.
  const secure = globalThis.isSecureContext !== false;
  if (secure && globalThis.navigator?.bluetooth) return undefined;
  if (isAppleHandheld(globalThis.navigator ?? {})) {
    return new Acr3901Error('UNSUPPORTED', 'Browsers on iPhone and iPad have no Web Bluetooth.', {
      remedy: 'Use an app here, or open this page on a computer or an Android phone.',
    });
  }
  if (!secure) {
    return new Acr3901Error('UNAVAILABLE', 'This page is not secure.', {
      remedy: 'Web Bluetooth needs HTTPS or localhost.',
    });
  }
  return new Acr3901Error('UNSUPPORTED', 'This browser has no Web Bluetooth.', {
    remedy: 'Use Chrome or Edge, on Linux with --enable-features=WebBluetooth.',
  });
}
