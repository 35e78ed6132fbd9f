export interface SearchOptions {
  /** The longest search, in milliseconds. Default 5000; cut short to fit the call's `timeout`. */
  scanTime?: number;
  /**
   * Asked when a scan hears nothing at all, to tell `location-off` from `NOT_FOUND`. Only
   * react-native-ble-manager needs it; expo-location's `hasServicesEnabledAsync` fits.
   */
  isLocationEnabled?: () => boolean | Promise<boolean>;
}

export interface ScanBluetoothOptions extends SearchOptions {
  signal?: AbortSignal;
}

export interface PhoneEndpointOptions extends SearchOptions {
  /** The reader's name, the digits that end its name, or its id, in any case. */
  name?: string;
  /** The reader's id, as `scanBluetooth` gives it: on Android, its address. It needs no scan. */
  id?: string;
  /**
   * Asks Android for a connection interval of 11.25 to 15 ms in place of 30 to 50, which speeds up
   * every read at some cost in battery. True by default. iOS chooses by itself.
   */
  highPriority?: boolean;
  /**
   * The least time between two packets, in milliseconds. By default 10 where iOS could drop a
   * burst in silence (react-native-ble-manager and Capacitor), and otherwise 0.
   */
  writeInterval?: number;
}
