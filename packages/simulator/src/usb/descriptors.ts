import { fromHex } from '@acr3901/codec';

/** `short` is the 072F:B000 reader, `extended` the 25DD:B001, and `tpdu` what the manual claims. */
export type UsbLevel = 'short' | 'extended' | 'tpdu';

const DIFFERENCES = {
  short: { ifsd: 'F7', features: 'BA000200' },
  extended: { ifsd: 'FE', features: 'BA040400' },
  tpdu: { ifsd: 'FE', features: '30000100' },
};

export function classDescriptor(level: UsbLevel): Uint8Array {
  const { ifsd, features } = DIFFERENCES[level];
  return fromHex(`
    36 21 1001 00 07 03000000 C0120000 C0120000 00 67320000 C0270900 00
    ${ifsd}000000 00000000 00000000 ${features} 0F010000 00 00 0000 00 01`);
}
