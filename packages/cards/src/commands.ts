import { fromHex, toHex } from '@acr3901/codec';
import {
  type ApduInput,
  isSuccess,
  parseResponse,
  type ResponseApdu,
  transmit,
} from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';

export const OK = 0x9000;
export const NOT_FOUND = 0x6a82;
export const MEMORY_FAILURE = 0x6581;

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

/** Whether the card takes a SELECT, whose answer is left on the card. */
export async function trySelect(card: ApduChannel, command: string): Promise<boolean> {
  return isAccepted((await transmitRaw(card, command)).sw);
}

/** As `trySelect`, for a file that must be there. */
export async function selectFile(card: ApduChannel, file: string, command: string): Promise<void> {
  const { sw } = await transmitRaw(card, command);
  if (!isAccepted(sw)) throw statusError('SELECT', file, sw);
}

/** As `selectFile`, for a file that a card may lack. */
export async function selectIfPresent(
  card: ApduChannel,
  file: string,
  command: string,
): Promise<boolean> {
  const { sw } = await transmitRaw(card, command);
  if (!isAccepted(sw) && sw !== NOT_FOUND) throw statusError('SELECT', file, sw);
  return sw !== NOT_FOUND;
}

/** The card's refusal of a command, naming the file. */
export function statusError(command: string, file: string, sw: number): Acr3901Error {
  const message = `The card answered ${command} for its ${file} with ${toHex([sw >> 8, sw & 0xff])}.`;
  return new Acr3901Error('CARD_STATUS', message, { sw, command, file });
}

/** The whole answer to a command that must succeed. */
export async function transmitOrThrow(
  card: ApduChannel,
  command: string,
  file: string,
  apdu: ApduInput,
): Promise<Uint8Array> {
  const { data, sw } = await transmit(card, apdu);
  if (!isAccepted(sw)) throw statusError(command, file, sw);
  return data;
}
