import type { Acr3901Error } from '@acr3901/types';
import type { Advertisement } from '@acr3901-internal/link/advertisement';
import type { Budget } from '@acr3901-internal/link/budget';
import type { Scanner } from '@acr3901-internal/link/scan';

/** What BlueZ and noble each provide. Finding the reader and the link are written once over it. */
export interface Stack {
  /** Runs `work` with an adapter that is switched on. A connection may outlive it. */
  use<T>(left: Budget, work: (scanner: Scanner<Candidate>) => Promise<T>): Promise<T>;
}

/** A device that a scan heard. */
export interface Candidate extends Advertisement {
  /** A failure leaves no connection, made or pending. */
  connect(left: Budget): Promise<Connection>;
}

/** Its calls need never settle: the link sets their limits, and makes one at a time. */
export interface Connection {
  /** Resolves if the reader or the adapter goes. */
  readonly lost: Promise<Acr3901Error>;
  services(): Promise<Service[]>;
  /** Always settles, and never rejects. */
  disconnect(): Promise<void>;
}

export interface Service {
  readonly uuid: string;
  characteristics(): Promise<Characteristic[]>;
}

export interface Characteristic {
  readonly uuid: string;
  write(packet: Buffer): Promise<void>;
  read(): Promise<Buffer>;
  subscribe(listener: (value: Buffer) => void): Promise<void>;
}
