export type { Ledger, LedgerOptions, Verdict } from '@acr3901/ledger';
export {
  type FileLedger,
  type FileLedgerOptions,
  fileError,
  fileLedger,
  lockFile,
  stateFolder,
  writeAtomically,
} from '@acr3901/ledger/node';
export type {
  CallOptions,
  KeyAttempt,
  KeyAttemptOptions,
  KeyLedger,
  KeyOutcome,
} from '@acr3901/types';
export type { BackupStore } from './backup.js';
export { type FileBackup, fileBackup } from './node/backup.js';
