import type { Deadline } from '@acr3901-internal/link/deadline';
import type { GattDevice } from '@acr3901-internal/link/gatt';
import type { Scanner } from '@acr3901-internal/link/scan';

/** What BlueZ and noble each provide. Finding the reader and the link are written once over it. */
export interface Stack {
  /** Runs `work` with an adapter that is switched on. A connection may outlive it. */
  use<T>(left: Deadline, work: (scanner: Scanner<GattDevice>) => Promise<T>): Promise<T>;
}
