import type { EventEmitter } from 'node:events';

// The part of noble's API that @abandonware/noble and @stoprocent/noble share.

export interface Noble extends EventEmitter {
  /** The first read starts the bindings, and may throw. */
  readonly state: string;
  startScanningAsync(services: string[], allowDuplicates: boolean): Promise<void>;
  stopScanningAsync(): Promise<void>;
}

export interface Peripheral extends EventEmitter {
  readonly id: string;
  /** Empty on macOS. */
  readonly address?: string;
  readonly rssi: number;
  readonly advertisement: { localName?: string; serviceUuids?: string[] };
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
