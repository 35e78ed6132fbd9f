import { concatBytes, encodeUtf8, xorChecksum } from '@acr3901/codec';

/** An ATR from what lies between TS and TCK. */
export function checkedAtr(...parts: ArrayLike<number>[]): Uint8Array {
  const checked = concatBytes(...parts);
  return concatBytes([0x3b], checked, [xorChecksum(checked)]);
}

/** The ATR of a general-purpose chip that speaks one protocol. */
export function plainAtr(protocol: number, historicalText: string): Uint8Array {
  const historical = encodeUtf8(historicalText);
  if (protocol === 0) return concatBytes([0x3b, historical.length], historical);
  return checkedAtr([0x90 | historical.length, 0x96, 0x81, 0x31, 0xfe, 0x45], historical);
}
