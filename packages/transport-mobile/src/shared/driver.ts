import type { Advertisement } from '@acr3901-internal/link/advertisement';

/** Why the phone cannot use Bluetooth. Each is the `reason` of an `UNAVAILABLE` error. */
export type UnavailableReason =
  'bluetooth-off' | 'no-adapter' | 'no-permission' | 'location-off' | 'restart-needed';

export type RadioState = 'on' | 'starting' | UnavailableReason;

/** One packet of a scan. `name` is the system's, which iOS may have kept from long ago. */
export interface ScanResult extends Advertisement {
  localName?: string | null;
}

/** A service and one of its characteristics, in lower case. */
export type Path = readonly [service: string, characteristic: string];

export interface Service {
  uuid: string;
  characteristics: { uuid: string }[];
}

/** One Bluetooth library, in the terms that all three share. Any of its calls may hang. */
export interface Driver {
  /** The case in which it spells an iOS id, and looks one up. */
  readonly iosIdCase: 'upper' | 'lower';
  /** Whether a write on iOS waits until the system has room for it. */
  readonly iosFlowControl: boolean;
  /** Starts the library if nobody has. */
  state(): Promise<RadioState>;
  isLocationEnabled?(): Promise<boolean>;
  /** Scans for every device, with duplicates. Returns the function that stops it. */
  scan(
    onDevice: (result: ScanResult) => void,
    fail: (cause: unknown) => void,
  ): () => Promise<unknown>;
  /** What one of its errors means, where the text does not say. */
  classify?(cause: unknown): UnavailableReason | 'unknown-id' | undefined;
  peripheral(id: string, events: PeripheralEvents): Peripheral;
}

export interface PeripheralEvents {
  /** The library's disconnect event. It also fires for a failed connect, and for our own close. */
  onDisconnect(cause?: unknown): void;
  /** The connection is of no more use, though the library still holds it. */
  onError(cause: unknown): void;
}

/** One attempt to connect to a device, and the connection that comes of it. */
export interface Peripheral {
  connect(timeout: number): Promise<unknown>;
  /** `name` is the advertised one, if the library has it, and else the system's. */
  discover(): Promise<{ name?: string | null; services: Service[] }>;
  requestHighPriority(): Promise<unknown>;
  read(path: Path): Promise<Uint8Array>;
  /** Without response, which is all that the reader offers. */
  write(path: Path, packet: Uint8Array): Promise<unknown>;
  /** Resolves once the reader has the request. */
  subscribe(path: Path, listener: (value: Uint8Array) => void): Promise<unknown>;
  /** Also cancels a connect, where the library can. */
  disconnect(): Promise<unknown>;
  /** Removes its listeners from the library. */
  removeListeners(): void;
}

/** Android's `SCAN_MODE_LOW_LATENCY`. The default mode listens for a tenth of the time. */
export const FAST_SCAN = 2;
/** Android's `CONNECTION_PRIORITY_HIGH`. */
export const HIGH_PRIORITY = 1;
