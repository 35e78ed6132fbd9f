export type { BluetoothOptions, Reader } from '@acr3901/reader';
export type {
  CallOptions,
  Endpoint,
  GattLink,
  KeyAttempt,
  KeyLedger,
  KeyOutcome,
} from '@acr3901/types';
export { type BackupStore, type KeyCandidate, keyBackup, recoverKey } from './backup.js';
export { keyLedger, type Ledger, type LedgerOptions, memoryLedger } from './ledger.js';
export {
  type BluetoothRotationOptions,
  generateKey,
  type RotationOptions,
  rotateKey,
  rotateKeyOverUsb,
} from './rotation.js';
export type { KeyStorage } from './storage.js';
export type { Verdict } from './verdict.js';
