export type { CallOptions, KeyAttempt, KeyLedger, KeyOutcome } from '@acr3901/types';
export type { BackupStore } from './backup.js';
export type { Ledger, LedgerOptions } from './ledger.js';
export { type FileBackup, fileBackup } from './node/backup.js';
export { fileError, writeAtomically } from './node/files.js';
export { type FileLedger, type FileLedgerOptions, fileLedger } from './node/ledger.js';
export { lockFile } from './node/lock.js';
export { stateFolder } from './node/state-folder.js';
export type { Verdict } from './verdict.js';
