import { Acr3901Error } from '@acr3901/types';
import { unavailable } from './errors.js';

/** Android 12, which gave Bluetooth permissions of its own. */
const NEARBY_DEVICES_LEVEL = 31;
const NEARBY_DEVICES = ['BLUETOOTH_SCAN', 'BLUETOOTH_CONNECT'];
/** Android 12 ignores a request for fine location that does not ask for coarse too. */
const LOCATION = ['ACCESS_FINE_LOCATION', 'ACCESS_COARSE_LOCATION'];

/** Two exports of `react-native`. */
export interface ReactNativeParts {
  Platform: { OS: string; Version?: number | string };
  PermissionsAndroid: {
    /** Asks the user. Any answer but `granted` counts as a refusal. */
    requestMultiple(permissions: string[]): Promise<Record<string, string>>;
  };
}

export interface PermissionOptions {
  /**
   * Whether the app's manifest declares `BLUETOOTH_SCAN` with `neverForLocation`. True by default.
   * Without that flag, Android 12 and later need the location permission as well.
   */
  neverForLocation?: boolean;
}

/**
 * Asks for what this version of Android needs to find a reader and connect to it. A refusal is
 * `UNAVAILABLE`, with the reason `no-permission`. iOS asks by itself, so there it does nothing.
 *
 * @example await requestBluetoothPermission({ Platform, PermissionsAndroid });
 */
export async function requestBluetoothPermission(
  reactNative: ReactNativeParts,
  { neverForLocation = true }: PermissionOptions = {},
): Promise<void> {
  if (!reactNative?.Platform || !reactNative.PermissionsAndroid) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'The permission request needs React Native.', {
      remedy: "Pass { Platform, PermissionsAndroid }, imported from 'react-native'.",
    });
  }
  const { Platform, PermissionsAndroid } = reactNative;
  if (Platform.OS !== 'android') return;
  const modern = Number(Platform.Version) >= NEARBY_DEVICES_LEVEL;
  const needed = [
    ...(modern ? NEARBY_DEVICES : []),
    ...(modern && neverForLocation ? [] : LOCATION),
  ];
  const permissions = needed.map((name) => `android.permission.${name}`);
  const answers = await PermissionsAndroid.requestMultiple(permissions).catch((cause: unknown) =>
    Promise.reject(unavailable('no-permission', cause)),
  );
  if (permissions.some((permission) => answers[permission] !== 'granted')) {
    throw unavailable('no-permission', answers);
  }
}
