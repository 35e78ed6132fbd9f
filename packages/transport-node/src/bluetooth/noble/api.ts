import type { EventEmitter } from 'node:events';

// The part of noble's API that @abandonware/noble and @stoprocent/noble share.

export interface Noble extends EventEmitter {
  /** The first read starts the bindings, and may throw. */
  readonly state: string;
  startScanningAsync(services: string[], allowDuplicates: boolean): Promise<void>;
  stopScanningAsync(): Promise<void>;
  /** Only @stoprocent/noble has it. A stopped instance cannot start again. */
  stop?(): void;
  /** Private to both packages, whose versions are pinned for its sake. */
  readonly _bindings?: Bindings;
}

export interface Peripheral extends EventEmitter {
  readonly id: string;
  /** Empty on macOS. */
  readonly address?: string;
  readonly rssi: number;
  readonly advertisement: { localName?: string | null; serviceUuids?: string[] };
  state: string;
  connectAsync(parameters: Record<string, number>): Promise<void>;
  cancelConnect(): void;
  disconnect(): void;
  discoverServicesAsync(uuids: string[]): Promise<Service[]>;
}

export interface Service {
  readonly uuid: string;
  discoverCharacteristicsAsync(uuids: string[]): Promise<Characteristic[]>;
}

export interface Characteristic extends EventEmitter {
  readonly uuid: string;
  readonly properties: string[];
  readAsync(): Promise<Buffer>;
  writeAsync(data: Buffer, withoutResponse: boolean): Promise<void>;
  subscribeAsync(): Promise<unknown>;
}

export interface Bindings extends EventEmitter {
  /** There when noble drives the adapter itself, as on Linux, and not through the system. */
  _hci?: Hci;
  _pendingConnectionUuid: string | null;
}

/** The private parts of @abandonware/noble's HCI layer that we reach into. */
export interface Hci {
  _socket: HciSocket;
  _deviceId?: number;
  _userChannel?: unknown;
  _isDevUp: boolean | null;
  _isExtended?: boolean;
  pollIsDevUp(): void;
  setSocketFilter(): void;
  setLeEventMask(): void;
}

export interface HciSocket extends EventEmitter {
  /** Returns the number of the adapter, which by default is the first that is up. */
  bindRaw(deviceId?: number): number;
  bindControl(): void;
  start(): void;
  stop(): void;
  setFilter(filter: Buffer): void;
  write(packet: Buffer): void;
}
