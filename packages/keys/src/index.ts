export type { CallOptions, KeyAttempt, KeyLedger, KeyOutcome } from '@acr3901/types';
export { keyLedger, type Ledger, type LedgerOptions, memoryLedger } from './ledger.js';
export type { KeyStorage } from './storage.js';
export type { Verdict } from './verdict.js';
