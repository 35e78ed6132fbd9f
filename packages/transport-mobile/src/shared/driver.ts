import type { Advertisement } from '@acr3901-internal/link/advertisement';

/** Why the phone cannot use Bluetooth. Each is the `reason` of an `UNAVAILABLE` error. */
export type Obstacle = 'bluetooth-off' | 'no-adapter' | 'no-permission' | 'location-off';

export type RadioState = 'on' | 'starting' | Obstacle;

/** One packet of a scan. `name` is the system's, which iOS may have kept from long ago. */
export interface Sighting extends Advertisement {
  localName?: string | null;
}

/** A service and one of its characteristics. */
export type Path = readonly [service: string, characteristic: string];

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
  scan(hear: (sighting: Sighting) => void, fail: (cause: unknown) => void): () => Promise<unknown>;
  /** What one of its errors means, where the text does not say. */
  diagnose?(cause: unknown): Obstacle | 'unknown-id' | undefined;
  peripheral(id: string, events: PeripheralEvents): Peripheral;
}

export interface PeripheralEvents {
  /** The library's disconnect event. It also fires for a failed connect, and for our own close. */
  onDown(cause?: unknown): void;
  /** The connection is of no more use, though the library still holds it. */
  onBroken(cause: unknown): void;
}

/** One attempt to connect to a device, and the connection that comes of it. */
export interface Peripheral {
  connect(timeout: number): Promise<unknown>;
  discover(): Promise<{ name?: string | null; services: string[] }>;
  requestHighPriority(): Promise<unknown>;
  read(path: Path): Promise<Uint8Array>;
  /** Without response, which is all that the reader offers. */
  write(path: Path, packet: Uint8Array): Promise<unknown>;
  /** Resolves once the reader has the request. */
  subscribe(path: Path, listener: (value: Uint8Array) => void): Promise<unknown>;
  /** Also cancels a connect, where the library can. */
  disconnect(): Promise<unknown>;
  /** Removes its listeners from the library. */
  forget(): void;
}

/** Android's `SCAN_MODE_LOW_LATENCY`. The default mode listens for a tenth of the time. */
export const FAST_SCAN = 2;
/** Android's `CONNECTION_PRIORITY_HIGH`. */
export const HIGH_PRIORITY = 1;
