export type { Ledger, LedgerOptions } from './ledger.js';
export { checkStorage, type KeyStorage, keyLedger, memoryLedger } from './storage.js';
export type { Verdict } from './verdict.js';
