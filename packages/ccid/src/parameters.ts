import { checkInteger } from '@acr3901/codec';
import { type AtrSettings, bitRate } from '@acr3901/iso7816';
import { Acr3901Error, type ProtocolParameters } from '@acr3901/types';

export const DEFAULT_FI_DI = 0x11;

/** The parameters that suit a card: T=1 where it is offered, at the best speed the reader has. */
export function chooseParameters(
  atr: AtrSettings,
  { clock, maxBitRate } = { clock: 4_800_000, maxBitRate: 600_000 },
): ProtocolParameters {
  let { fiDi } = atr;
  // A card in specific mode is already running at its speed.
  if (atr.specificProtocol === undefined) {
    while (fiDi & 15 && bitRate(fiDi, clock) > maxBitRate) fiDi--;
  }
  const common = {
    fiDi: fiDi & 15 ? fiDi : DEFAULT_FI_DI,
    inverse: atr.convention === 'inverse',
    guardTime: atr.guardTime,
    clockStop: 0,
  };
  const { wi, bwi, cwi, ifsc, crc } = atr;
  return (atr.specificProtocol ?? Number(atr.protocols.includes(1))) === 1
    ? { protocol: 1, ...common, bwi, cwi, ifsc, crc }
    : { protocol: 0, ...common, wi };
}

/** Throws `INVALID_ARGUMENT` for a field that the structure cannot hold. */
export function checkParameters(parameters: ProtocolParameters): ProtocolParameters {
  checkInteger('protocol', parameters.protocol, 0, 1);
  checkInteger('fiDi', parameters.fiDi, 0, 0xff);
  checkInteger('guardTime', parameters.guardTime, 0, 0xff);
  checkInteger('clockStop', parameters.clockStop, 0, 3);
  if (parameters.protocol === 0) checkInteger('wi', parameters.wi, 0, 0xff);
  else {
    checkInteger('bwi', parameters.bwi, 0, 9);
    checkInteger('cwi', parameters.cwi, 0, 15);
    checkInteger('ifsc', parameters.ifsc, 1, 0xfe);
  }
  return parameters;
}

/** The parameter structure, without the protocol number that each dialect puts elsewhere. */
export function encodeParameters(parameters: ProtocolParameters): Uint8Array {
  const { fiDi, inverse, guardTime, clockStop } = parameters;
  const convention = inverse ? 2 : 0;
  if (parameters.protocol === 0)
    return Uint8Array.of(fiDi, convention, guardTime, parameters.wi, clockStop);
  const { crc, bwi, cwi, ifsc } = parameters;
  return Uint8Array.of(
    fiDi,
    (crc ? 0x11 : 0x10) | convention,
    guardTime,
    (bwi << 4) | cwi,
    clockStop,
    ifsc,
    0,
  );
}

/** Reads CCID's protocol data structure: 5 bytes for T=0, or 7 for T=1. */
export function decodeParameters(protocol: number, structure: Uint8Array): ProtocolParameters {
  if (structure.length !== [5, 7][protocol]) {
    throw new Acr3901Error('PROTOCOL', 'The reader sent parameters that fit neither T=0 nor T=1.');
  }
  const [fiDi, flags, guardTime, waiting, clockStop, ifsc] = structure;
  const common = { fiDi, inverse: (flags & 2) > 0, guardTime, clockStop };
  return protocol === 1
    ? { protocol, ...common, bwi: waiting >> 4, cwi: waiting & 15, ifsc, crc: (flags & 1) > 0 }
    : { protocol: 0, ...common, wi: waiting };
}
