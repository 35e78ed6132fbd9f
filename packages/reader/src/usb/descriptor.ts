import { type CcidDescriptor, parseCcidDescriptor } from '@acr3901/ccid';

/** The descriptor of the 072F:B000 reader stands in for one that cannot be read. */
export function readDescriptor(bytes: Uint8Array): CcidDescriptor {
  try {
    return parseCcidDescriptor(bytes);
  } catch {
    return {
      level: 'short',
      voltages: [1.8, 3, 5],
      protocols: [0, 1],
      clock: 4_800_000,
      maxBitRate: 600_000,
      maxIfsd: 247,
      maxMessageLength: 271,
      choosesVoltage: true,
      negotiation: 'onSetParameters',
      negotiatesIfsd: false,
    };
  }
}
