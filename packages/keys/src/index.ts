export {
  type KeyStorage,
  keyLedger,
  type Ledger,
  type LedgerOptions,
  memoryLedger,
  type Verdict,
} from '@acr3901/ledger';
export type { BluetoothOptions, Reader } from '@acr3901/reader';
export type {
  BluetoothEndpoint,
  CallOptions,
  Endpoint,
  GattLink,
  KeyAttempt,
  KeyAttemptOptions,
  KeyLedger,
  KeyOutcome,
} from '@acr3901/types';
export { type BackupStore, type KeyCandidate, keyBackup, recoverKey } from './backup.js';
export {
  type BluetoothRotationOptions,
  generateKey,
  type RotationOptions,
  rotateKey,
  rotateKeyOverUsb,
} from './rotation.js';
