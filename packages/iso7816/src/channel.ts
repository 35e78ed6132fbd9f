import { Acr3901Error, type ApduChannel } from '@acr3901/types';

/** Not instanceof, which fails for arrays from another frame or VM context. */
const isBytes = (value: Uint8Array): boolean =>
  ArrayBuffer.isView(value) && value.BYTES_PER_ELEMENT === 1;

/** Throws `INVALID_ARGUMENT` unless this can serve as a channel. */
export function checkChannel(channel: ApduChannel): void {
  if (typeof channel?.exchange !== 'function') {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      'Expected a card, or another object with exchange.',
      {
        remedy:
          'Pass what reader.connect() resolves with, or { exchange } around your own library.',
      },
    );
  }
  if (channel.atr != null && !isBytes(channel.atr)) {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      "A channel's atr must be bytes, such as a Uint8Array.",
    );
  }
}

/** Returns what someone else's `exchange` gave, if that is bytes. */
export function checkAnswer(answer: Uint8Array): Uint8Array {
  if (isBytes(answer)) return answer;
  throw new Acr3901Error('INVALID_ARGUMENT', "The channel's exchange did not give bytes.", {
    outcomeUnknown: true,
    remedy: 'It must resolve with a Uint8Array or Buffer: the data, and then SW1 and SW2.',
  });
}
