import { fromHex, toHex } from '@acr3901/codec';
import {
  type ApduInput,
  isSuccess,
  parseResponse,
  type ResponseApdu,
  transmit,
} from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { isFault, isUnavailable, NOT_FOUND } from './status.js';

const READ_AGAIN = 'Try again; if that fails, ask the issuer.';

/** Sends one APDU and fetches nothing, for answers that are not wanted or not all wanted. */
export async function transmitRaw(
  card: ApduChannel,
  command: Uint8Array | string,
): Promise<ResponseApdu> {
  return parseResponse(
    await card.exchange(typeof command === 'string' ? fromHex(command) : command),
  );
}

/** As `transmitRaw` for a command with data, adding the Le for which only T=0 has no room. */
export function transmitRawWithLe(card: ApduChannel, command: string): Promise<ResponseApdu> {
  return transmitRaw(card, card.protocol === 0 ? command : `${command} 00`);
}

export const hasMore = (sw: number): boolean => sw >> 8 === 0x61;

export const isAccepted = (sw: number): boolean => isSuccess(sw) || hasMore(sw);

/** For probes: whether the card takes a SELECT, whose answer is left on the card. */
export async function trySelect(card: ApduChannel, command: string): Promise<boolean> {
  return isAccepted((await transmitRaw(card, command)).sw);
}

/** As `trySelect`, for a file that must be there. */
export async function selectFile(card: ApduChannel, file: string, command: string): Promise<void> {
  const { sw } = await transmitRaw(card, command);
  if (!isAccepted(sw)) throw fileStatusError('SELECT', file, sw);
}

/** As `selectFile`, for a file that a card may lack. */
export async function selectIfPresent(
  card: ApduChannel,
  file: string,
  command: string,
): Promise<boolean> {
  const { sw } = await transmitRaw(card, command);
  if (!isAccepted(sw) && sw !== NOT_FOUND) throw fileStatusError('SELECT', file, sw);
  return sw !== NOT_FOUND;
}

/** The card's refusal of a command, naming the file. */
export function fileStatusError(command: string, file: string, sw: number): Acr3901Error {
  const message = `The card answered ${command} for its ${file} with ${toHex([sw >> 8, sw & 0xff])}.`;
  const advice = isFault(sw) && { remedy: READ_AGAIN };
  return new Acr3901Error('CARD_STATUS', message, { sw, command, file, ...advice });
}

/** The card's own failure, where the file is not known. */
export function faultError(sw: number): Acr3901Error {
  const message = `The card reported a failure (${toHex([sw >> 8, sw & 0xff])}).`;
  return new Acr3901Error('CARD_STATUS', message, { sw, remedy: READ_AGAIN });
}

/** The whole answer to a command that must succeed. */
export async function transmitOrThrow(
  card: ApduChannel,
  command: string,
  file: string,
  apdu: ApduInput,
): Promise<Uint8Array> {
  const { data, sw } = await transmit(card, apdu);
  if (!isAccepted(sw)) throw fileStatusError(command, file, sw);
  return data;
}

/** The whole answer, or `undefined` if the card says "not there" or "not allowed". */
export async function transmitOptional(
  card: ApduChannel,
  command: string,
  file: string,
  apdu: ApduInput,
  isAbsent = isUnavailable,
): Promise<Uint8Array | undefined> {
  const { data, sw, failedCommand } = await transmit(card, apdu);
  if (isAccepted(sw)) return data;
  // If GET RESPONSE failed, the card has the data.
  if (isAbsent(sw) && !failedCommand) return undefined;
  throw fileStatusError(failedCommand ?? command, file, sw);
}

/** The same channel, showing each answer to `listener`. */
export function withResponseListener(
  card: ApduChannel,
  listener: (answer: Uint8Array) => void,
): ApduChannel {
  const transaction = card.transaction?.bind(card);
  return {
    ...card,
    // Helpers such as `transmit` send through a transaction of their own.
    transaction:
      transaction &&
      ((work, options) =>
        transaction((inner) => work(withResponseListener(inner, listener)), options)),
    async exchange(command, options) {
      const answer = await card.exchange(command, options);
      listener(answer);
      return answer;
    },
  };
}
