import {
  type CcidDescriptor,
  chooseParameters,
  DEFAULT_FI_DI,
  decodeParameters,
  type UsbReply,
  usbCommands,
  usbError,
} from '@acr3901/ccid';
import { type AtrSettings, agreedFiDi, encodePps } from '@acr3901/iso7816';
import { Acr3901Error, type PowerOptions, type ProtocolParameters } from '@acr3901/types';
import { defaultProtocol, needsNoPps } from '../bring-up.js';
import { noCard } from '../errors.js';
import { type Send, sendOrThrow } from './levels.js';

export const MUTE = 0xfe;

/** Powers an inactive card and returns its ATR. `rest` is the pause between two tries. */
export async function activate(
  descriptor: CcidDescriptor,
  { voltage, memoryCard }: PowerOptions,
  send: Send,
  rest: () => Promise<void>,
): Promise<Uint8Array> {
  if (![undefined, 1.8, 3, 5].includes(voltage)) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'The voltage must be 1.8, 3 or 5.');
  }
  if (voltage && !descriptor.voltages.includes(voltage)) {
    throw new Acr3901Error(
      'UNSUPPORTED',
      `This reader supplies only ${descriptor.voltages.join(' V, ')} V.`,
      { remedy: 'Choose one of those, or leave the voltage to the reader.' },
    );
  }
  // ACS readers may need a second try. Where the host must choose, lowest first spares the card.
  const automatic = descriptor.choosesVoltage || descriptor.voltages.length === 0;
  const tries = voltage ? [voltage] : automatic ? [undefined, undefined] : descriptor.voltages;
  for (let i = 0; ; i++) {
    const command = usbCommands.powerOn(tries[i]);
    const reply = await send(command);
    if (reply.outcome === 'done') return reply.data;
    if (reply.presence === 'absent') throw noCard(usbError(command, reply));
    if (i === tries.length - 1) {
      if (memoryCard && reply.error === MUTE) return new Uint8Array();
      throw usbError(command, reply);
    }
    if (tries[i]) await send(usbCommands.powerOff());
    await rest();
  }
}

/** Undefined if the reader gives none, or none that can be read. The ATR then has to do. */
function readParameters({ outcome, detail, data }: UsbReply): ProtocolParameters | undefined {
  try {
    return outcome === 'done' ? decodeParameters(detail, data) : undefined;
  } catch {
    return undefined;
  }
}

/** Agrees on protocol and speed with a card that has just answered, and returns what is in use. */
export async function negotiate(
  descriptor: CcidDescriptor,
  atr: AtrSettings,
  fiDi: number | undefined,
  send: Send,
): Promise<ProtocolParameters> {
  const specific = atr.specificProtocol !== undefined;
  const unchanged = chooseParameters({ ...atr, protocols: [defaultProtocol(atr)] }, descriptor);
  if (descriptor.negotiation === 'automatic') {
    const reply = await send(usbCommands.getParameters());
    if (reply.presence === 'absent') throw noCard();
    return readParameters(reply) ?? unchanged;
  }

  const protocols = atr.protocols.filter((protocol) => descriptor.protocols.includes(protocol));
  const wanted = chooseParameters({ ...atr, protocols }, descriptor);
  if (fiDi && !specific) wanted.fiDi = fiDi;
  const isDefault = wanted.protocol === unchanged.protocol && wanted.fiDi === DEFAULT_FI_DI;
  const hostPps = descriptor.negotiation === 'host' && !specific && !isDefault;
  if (hostPps) {
    const request = encodePps(wanted.protocol, wanted.fiDi);
    const agreed = agreedFiDi(
      request,
      (await sendOrThrow(send, usbCommands.xfrBlock(request))).data,
    );
    if (!agreed) {
      throw new Acr3901Error('READER_ERROR', 'The card refused the protocol and speed (PPS).', {
        remedy: 'Clean its contacts and insert it again.',
      });
    }
    wanted.fiDi = agreed;
  }

  const command = usbCommands.setParameters(wanted);
  const reply = await send(command);
  if (reply.outcome === 'done') return wanted;
  if (reply.presence === 'absent') throw noCard(usbError(command, reply));
  // Memory cards fail here and stay usable, and a rejected field leaves the card as it was.
  const fieldRejected = reply.error >= 0x01 && reply.error <= 0x7f;
  if (fieldRejected || needsNoPps(atr, wanted.fiDi)) return hostPps ? wanted : unchanged;
  throw usbError(command, reply);
}
