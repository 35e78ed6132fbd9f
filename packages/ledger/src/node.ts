export type { Ledger, LedgerOptions } from './ledger.js';
export { fileError, writeAtomically } from './node/files.js';
export { type FileLedger, type FileLedgerOptions, fileLedger } from './node/ledger.js';
export { lockFile } from './node/lock.js';
export { stateFolder } from './node/state-folder.js';
export type { Verdict } from './verdict.js';
