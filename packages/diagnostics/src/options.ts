import type { TraceEvent } from '@acr3901/reader';
import type { CallOptions, KeyLedger, MachineCheck } from '@acr3901/types';

export interface ExamineOptions extends CallOptions {
  /** Says in the report that it confirms nothing about a real reader. */
  simulated?: boolean;
  /** Goes at the head of the report. On Node, `checkMachine` of `transport-node/machine` gives it. */
  machine?: MachineCheck[];
  /** The user's home folder, to be kept out of the report. The usual places are known anyway. */
  home?: string;
  /** A trace is no part of the report, and does show serial numbers and card data. */
  trace?: (event: TraceEvent) => void;
}

/** A ledger that can say how a key fared last time, as those of `@acr3901/keys` can. */
export interface KeyRecords extends KeyLedger {
  /** How the latest attempt ended. Only after `'worked'` is the key used. */
  verdict(readerId: string, key: Uint8Array): Promise<string | undefined>;
}

export interface BluetoothExamineOptions extends ExamineOptions {
  /** 16 bytes, or their hex. Default: the factory key. */
  masterKey?: Uint8Array | string;
  /** The key is used only if this says that it worked last time. Default: the endpoint's own. */
  ledger?: KeyRecords;
  /** As for `openBluetooth`. */
  packetDelay?: number;
}
