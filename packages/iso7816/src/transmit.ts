import { checkInteger, concatBytes } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel, type ExchangeOptions } from '@acr3901/types';
import { type ApduInput, encodeApdu, parseResponse, type ResponseApdu, viewApdu } from './apdu.js';
import { runAsUnit } from './unit.js';

export interface TransmitOptions extends ExchangeOptions {
  /** The class of GET RESPONSE, for cards that want their own. */
  getResponseClass?: number;
}

const MAX_ROUNDS = 1024;

/** The plain class on the command's logical channel. GSM SIMs know only A0. */
function getResponseClass(cla: number): number {
  if (cla === 0xa0) return cla;
  return cla & 0x40 ? cla & 0x4f : cla & 0x03;
}

/**
 * Checks and sends an APDU, fetches what 61xx announces, and corrects Le after 6Cxx.
 * @example const { data, sw } = await transmit(channel, '00 A4 04 00 00');
 */
export async function transmit(
  channel: ApduChannel,
  apdu: ApduInput,
  options: TransmitOptions = {},
): Promise<ResponseApdu> {
  const bytes = encodeApdu(apdu);
  const command = viewApdu(bytes);
  const { cla, data, le } = command;
  const fetchClass = checkInteger(
    'getResponseClass',
    options.getResponseClass ?? getResponseClass(cla),
    0,
    0xff,
  );
  // A repeated command would put the secure messaging counter out of step.
  const secured = cla & (cla & 0x40 ? 0x20 : 0x0c);

  return runAsUnit(
    channel,
    async (unit) => {
      const send = async (next: Uint8Array): Promise<ResponseApdu> => {
        return parseResponse(await unit.exchange(next));
      };
      const sendCase2 = async (next: Uint8Array): Promise<ResponseApdu> => {
        const reply = await send(next);
        if (reply.sw >> 8 !== 0x6c || secured) return reply;
        return send(concatBytes(next.subarray(0, 4), [reply.sw]));
      };
      const parts: Uint8Array[] = [];

      // Class FF is the reader's own, where status words mean other things.
      if (cla === 0xff) return send(bytes);
      let reply: ResponseApdu;
      if (le && data.length === 0) reply = await sendCase2(bytes);
      // T=0 has no room for Le after data, and some ACS readers fail if it is there.
      else
        reply = await send(
          le && channel.protocol === 0 && !command.extended ? bytes.slice(0, -1) : bytes,
        );

      while (reply.sw >> 8 === 0x61 || (reply.sw >> 8 === 0x9f && cla === 0xa0)) {
        if (parts.push(reply.data) > MAX_ROUNDS) {
          throw new Acr3901Error(
            'PROTOCOL',
            `The card's answer has more than ${MAX_ROUNDS} parts.`,
            {
              outcomeUnknown: true,
            },
          );
        }
        reply = await sendCase2(Uint8Array.of(fetchClass, 0xc0, 0, 0, reply.sw));
      }
      if (parts.length > 0) reply.data = concatBytes(...parts, reply.data);
      return reply;
    },
    options,
  );
}
