export type { Battery, SleepTime, TxPower } from '@acr3901/ccid';
export type { ApduInput, ResponseApdu, TransmitOptions } from '@acr3901/iso7816';
export type {
  ApduChannel,
  BluetoothEndpoint,
  CallOptions,
  Endpoint,
  ExchangeOptions,
  GattLink,
  KeyLedger,
  PowerOptions,
  Presence,
  ProtocolParameters,
  Slot,
  UsbLink,
} from '@acr3901/types';
export { Acr3901Error } from '@acr3901/types';
export type { Card, CardChannel } from './api/card.js';
export type { BluetoothOptions, MasterKey, ReaderOptions, TraceEvent } from './api/options.js';
export type {
  ConnectOptions,
  DeviceInfo,
  KeyBackup,
  Reader,
  ReaderEvents,
  RewriteKeyOptions,
} from './api/reader.js';
export type {
  CardWatch,
  OpenForWatch,
  ReadOptions,
  WatchOptions,
  WatchProgress,
  WatchResult,
  WatchState,
} from './api/watch.js';
export { openBluetooth, openReader, openUsb } from './open.js';
export { watchCards } from './watch/watch.js';
