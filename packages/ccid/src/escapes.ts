import { concatBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { decodeText } from './bluetooth.js';

/** An escape's body, and how to read the reply's. */
export interface Escape<Result> {
  readonly body: Uint8Array;
  /** Takes the whole reply body. The reply to another command is `UNSUPPORTED`. */
  decode(reply: Uint8Array): Result;
}

/** Seconds of idleness before the reader sleeps. */
export type SleepTime = 60 | 90 | 120 | 180 | 'never';
/** Transmit power in dBm; from about 4 m to about 25 m. */
export type TxPower = -18 | -12 | -6 | 0;

const SLEEP_TIMES: SleepTime[] = [60, 90, 120, 180, 'never'];
const TX_POWERS: TxPower[] = [-18, -12, -6, 0];

function build<Result>(
  code: number,
  data: ArrayLike<number>,
  read: (data: Uint8Array) => Result,
  replyLength?: number,
): Escape<Result> {
  return {
    body: concatBytes([code, data.length], data),
    decode(reply) {
      if (reply[0] !== (code | 0x80)) {
        throw new Acr3901Error('UNSUPPORTED', "The reader's firmware lacks this command.");
      }
      if (reply[1] !== reply.length - 2 || reply[1] !== (replyLength ?? reply[1])) {
        throw new Acr3901Error('PROTOCOL', "The reader's reply has the wrong length.");
      }
      return read(reply.slice(2));
    },
  };
}

const asBytes = (data: Uint8Array): Uint8Array => data;

function setter(code: number, what: string, data: ArrayLike<number>): Escape<void> {
  const check = ([result]: Uint8Array): void => {
    if (result === 0) return;
    throw new Acr3901Error('READER_ERROR', `The reader refused the new ${what}.`, {
      readerCode: result,
    });
  };
  return build(code, data, check, 1);
}

function choice<Value>(code: number, what: string, values: Value[], value: Value): Escape<void> {
  if (values.includes(value)) return setter(code, what, [values.indexOf(value)]);
  throw new Acr3901Error('INVALID_ARGUMENT', `The ${what} must be one of ${values.join(', ')}.`);
}

function decodeTxPower([level]: Uint8Array): TxPower {
  if (level in TX_POWERS) return TX_POWERS[level];
  throw new Acr3901Error('PROTOCOL', 'The reader sent an unknown power level.');
}

/** The reader's nine control commands. */
export const escapes = {
  /** The bytes as the reader gives them; their encoding is not documented. */
  serialNumber: (): Escape<Uint8Array> => build(0x02, [], asBytes),
  /** Bluetooth only. */
  randomNumber: (): Escape<Uint8Array> => build(0x03, [], asBytes),
  /** The text, without the NULs that pad it. */
  firmwareVersion: (): Escape<string> => build(0x04, [], decodeText),
  /** Takes the result of `encryptKeyRewrite`. */
  rewriteMasterKey: (encrypted: Uint8Array): Escape<void> => setter(0x07, 'master key', encrypted),
  /** Sets the radio's power, in dBm. */
  setTxPower: (power: TxPower): Escape<void> => choice(0x08, 'transmit power', TX_POWERS, power),
  /** Reads the radio's power, in dBm. */
  txPower: (): Escape<TxPower> => build(0x09, [], decodeTxPower, 1),
  /** No command reads this setting back. */
  setSleepTime: (time: SleepTime): Escape<void> => choice(0x0d, 'sleep time', SLEEP_TIMES, time),
  /** USB only. In wire order. */
  bluetoothAddress: (): Escape<Uint8Array> => build(0x0e, [], asBytes, 6),
  /** Asks for the 16 bytes that `encryptKeyRewrite` needs. */
  keyRewriteChallenge: (): Escape<Uint8Array> => build(0x0f, [], asBytes, 16),
};
