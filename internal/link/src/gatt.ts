import type { Acr3901Error } from '@acr3901/types';
import type { Advertisement } from './advertisement.js';
import type { Deadline } from './deadline.js';

// What each Bluetooth stack provides. The link is written once, over these.

export interface GattDevice extends Advertisement {
  /**
   * One attempt. A failure leaves no connection, made or pending. If it is `DISCONNECTED` with no
   * `reason`, the radio is taken to be at fault and the attempt is repeated.
   */
  connect(left: Deadline): Promise<GattConnection>;
}

/** Its calls need never settle: the link sets their limits, and makes one at a time. */
export interface GattConnection {
  /** The device's name, where the stack learns it by connecting. Read after `services`. */
  readonly name?: string | null;
  /** Resolves if the reader or the adapter goes. */
  readonly lost: Promise<Acr3901Error>;
  services(): Promise<GattService[]>;
  /** Always settles, and never rejects. */
  disconnect(): Promise<void>;
}

export interface GattService {
  readonly uuid: string;
  characteristics(): Promise<GattCharacteristic[]>;
}

/** The link copies the bytes in both directions. */
export interface GattCharacteristic {
  readonly uuid: string;
  write(packet: Uint8Array<ArrayBuffer>): Promise<unknown>;
  read(): Promise<Uint8Array>;
  /** Resolves once the reader has the request. The answer to a read is no notification. */
  subscribe(listener: (value: Uint8Array) => void): Promise<unknown>;
}
