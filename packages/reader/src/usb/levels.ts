import {
  type CcidDescriptor,
  chainApdu,
  type UsbCommand,
  type UsbReply,
  usbCommands,
  usbError,
} from '@acr3901/ccid';
import { isExtendedApdu, T1Host, type T1Steps, toT0Tpdu } from '@acr3901/iso7816';
import { Acr3901Error, hasCode, type ProtocolParameters } from '@acr3901/types';

/** Sends one command and gives its reply, failed or not. */
export type Send = (command: UsbCommand, wtx?: number) => Promise<UsbReply>;

/** How APDUs are carried for one power cycle: as short or extended APDUs, or as TPDUs. */
export interface ExchangeLevel {
  /** Work that is due before the first APDU. */
  prepare?(send: Send): Promise<void>;
  exchange(apdu: Uint8Array, send: Send): Promise<Uint8Array>;
  /** Whether a failed exchange has left the card in an unknown state. */
  isBroken?(error: unknown): boolean;
}

const HEADER = 10;
const T1_OVERHEAD = 5;
/** Parity error, overrun and silence, from which T=1 can recover. */
const LINE_ERRORS = [0xfc, 0xfd, 0xfe];

export async function sendOrThrow(send: Send, command: UsbCommand): Promise<UsbReply> {
  const reply = await send(command);
  if (reply.outcome === 'failed') throw usbError(command, reply);
  return reply;
}

function shortLevel(limit: number, convert?: (apdu: Uint8Array) => Uint8Array): ExchangeLevel {
  return {
    async exchange(apdu, send) {
      const bytes = convert?.(apdu) ?? apdu;
      if (bytes.length > limit || isExtendedApdu(bytes)) {
        throw new Acr3901Error(
          'UNSUPPORTED',
          `Over USB this reader takes only short APDUs, of up to ${limit} bytes.`,
          { remedy: "Send the data in parts, with the card's own chaining." },
        );
      }
      return (await sendOrThrow(send, usbCommands.xfrBlock(bytes))).data;
    },
  };
}

function extendedLevel(partSize: number): ExchangeLevel {
  let parts = 0;
  return {
    async exchange(apdu, send) {
      const chain = chainApdu(apdu, partSize);
      let step = chain.next();
      for (parts = 0; !step.done; parts++) {
        const { detail, data } = await sendOrThrow(
          send,
          usbCommands.xfrBlock(step.value.data, step.value),
        );
        step = chain.next({ position: detail, data });
      }
      return step.value;
    },
    isBroken: (error) => parts > 0 || hasCode(error, 'PROTOCOL'),
  };
}

async function driveT1<Result>(steps: T1Steps<Result>, send: Send): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    const { block, wtx } = step.value;
    const command = usbCommands.xfrBlock(block, { wtx });
    const reply = await send(command, wtx);
    const recoverable = reply.presence === 'powered' && LINE_ERRORS.includes(reply.error);
    if (reply.outcome === 'failed' && !recoverable) throw usbError(command, reply);
    step = steps.next(reply.outcome === 'done' ? reply.data : undefined);
  }
  return step.value;
}

function t1Level(
  descriptor: CcidDescriptor,
  { ifsc, crc }: { ifsc: number; crc: boolean },
): ExchangeLevel {
  const largest = Math.min(254, descriptor.maxMessageLength - HEADER - T1_OVERHEAD);
  const ifsd = Math.min(largest, Math.max(32, descriptor.maxIfsd));
  // A reader that tells the card its IFSD by itself has done so already.
  const host = new T1Host({
    ifsc: Math.min(largest, ifsc),
    crc,
    ifsd: descriptor.negotiatesIfsd ? ifsd : 32,
  });
  return {
    prepare: descriptor.negotiatesIfsd ? undefined : (send) => driveT1(host.negotiate(ifsd), send),
    exchange: (apdu, send) => driveT1(host.exchange(apdu), send),
    isBroken: () => !host.inStep,
  };
}

/** `parameters` is undefined for a card that speaks neither T=0 nor T=1, such as a mute memory card. */
export function exchangeLevelFor(
  descriptor: CcidDescriptor,
  parameters?: ProtocolParameters,
): ExchangeLevel {
  const limit = descriptor.maxMessageLength - HEADER;
  if (descriptor.level === 'extended') return extendedLevel(limit);
  if (descriptor.level === 'short' || !parameters) return shortLevel(Math.min(limit, 261));
  return parameters.protocol === 1 ? t1Level(descriptor, parameters) : shortLevel(limit, toT0Tpdu);
}
