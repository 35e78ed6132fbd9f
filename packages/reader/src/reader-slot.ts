import type { Acr3901Error, GattLink, ProtocolParameters, Slot, SlotCall } from '@acr3901/types';

export type ParametersRequest = 'get' | 'reset' | ProtocolParameters;

/** A `Slot` with the extras that this package's own two dialects have. */
export interface ReaderSlot extends Slot {
  /** Makes a new link ready for commands. */
  start?(call: SlotCall): Promise<void>;
  /** Forgets a command that timed out. A slot that cannot tell its late reply from others is closed. */
  abandon?(): void;
  parameters?(request: ParametersRequest, call: SlotCall): Promise<ProtocolParameters>;
  /** Why the slot closed itself, for the call that was pending then. */
  readonly fault?: Acr3901Error;
  readonly readSize?: number;
  readonly gatt?: GattLink;
  /** The master key that is known to open this reader. */
  knownKey?(): Uint8Array | undefined;
}
