// The commands with which the two Estonian chips use their PINs and keys.
import { toHex } from '@acr3901/codec';
import type { ParsedApdu } from '@acr3901/iso7816';
import { tlv } from '../../bytes.js';
import { MASTER_FILE } from '../../iso/file-system.js';
import { type Answer, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import type { EcKey } from '../kit/keys.js';
import type { Pin } from '../kit/pin.js';

export const AUTHENTICATION_DIRECTORY = 0xadf1;
export const SIGNATURE_DIRECTORY = 0xadf2;

export interface EstonianSecrets {
  pin1: Pin;
  pin2: Pin;
  puk: Pin;
  authenticationKey: EcKey;
  signatureKey: EcKey;
  /** One byte, which is 00 until the holder of a Thales card has changed PIN2. */
  pin2Changed: Uint8Array;
}

/** A chip's commands beyond SELECT and READ BINARY, from one log-out to the next. */
export interface EstonianApplet {
  /** `directory` is the identifier of the current one. */
  process(command: ParsedApdu, directory?: number): Answer;
}

const BLOCK = 12;
const BAD_DATA: Answer = { sw: 0x6a80 };
const WRONG_LENGTH: Answer = { sw: 0x6700 };
const NO_SUCH_REFERENCE: Answer = { sw: 0x6a88 };
const NOT_VERIFIED: Answer = { sw: 0x6982 };
const NOT_READY: Answer = { sw: 0x6985 };

/** PIN1 holds until the log-out, and PIN2 for one signature. */
function signWith(secrets: EstonianSecrets, key: EcKey, input: Uint8Array): Answer {
  const { pin1, pin2, signatureKey } = secrets;
  if (!(key === signatureKey ? pin2 : pin1).verified) return NOT_VERIFIED;
  pin2.verified = false;
  return { sw: OK, data: key.sign(input, 'compact') };
}

export function idemiaApplet(secrets: EstonianSecrets): EstonianApplet {
  const { pin1, pin2, puk, authenticationKey, signatureKey } = secrets;
  let chosen: EcKey | undefined;

  function describePin(data: Uint8Array, directory?: number): Answer {
    if (!/^4D087006BF81..02A080$/.test(toHex(data))) return BAD_DATA;
    const number = data[6];
    const pins: Record<number, Pin> = directory === SIGNATURE_DIRECTORY ? { 5: pin2 } : {};
    if (directory === MASTER_FILE) Object.assign(pins, { 1: pin1, 2: puk });
    if (!pins[number]) return NO_SUCH_REFERENCE;
    const accessRules = tlv(0xa1, '8C 06 F30000734300', '9C 06 F30000734300');
    const state = tlv(0xa0, '9A 01 03', tlv(0x9b, pins[number].counter), accessRules);
    return { sw: OK, data: tlv(0x70, [0xbf, 0x81, number, state.length], state) };
  }

  function choose({ p1, p2, data }: ParsedApdu, directory?: number): Answer {
    const request = toHex([p1, p2, ...data]);
    chosen = undefined;
    if (directory === AUTHENTICATION_DIRECTORY && /^41A480(0104|04FF200800)840181$/.test(request))
      chosen = authenticationKey;
    if (directory === SIGNATURE_DIRECTORY && /^41B680(0154|04FF150800)84019F$/.test(request))
      chosen = signatureKey;
    return chosen ? { sw: OK } : NO_SUCH_REFERENCE;
  }

  function sign(key: EcKey, input: Uint8Array): Answer {
    if (key !== chosen) return NOT_READY;
    return input.length === key.size ? signWith(secrets, key, input) : WRONG_LENGTH;
  }

  function usePin({ ins, p1, p2, data }: ParsedApdu, directory?: number): Answer {
    // PIN2 is local to its directory.
    const local = directory === SIGNATURE_DIRECTORY ? pin2 : undefined;
    const pin = { 0x01: pin1, 0x02: puk, 0x85: local }[p2];
    if (!pin) return NO_SUCH_REFERENCE;
    if (p1 !== (ins === 0x2c ? 0x02 : 0x00)) return { sw: 0x6a86 };
    if (ins === 0x20) return { sw: pin.verify(data) };
    if (ins === 0x24) return data.length === 2 * BLOCK ? { sw: pin.replace(data) } : WRONG_LENGTH;
    if (!puk.verified || pin === puk) return NOT_VERIFIED;
    if (data.length !== BLOCK) return WRONG_LENGTH;
    pin.set(data);
    return { sw: OK };
  }

  return {
    process(command, directory) {
      const { ins, p1, p2, data } = command;
      if ([0x20, 0x24, 0x2c].includes(ins)) return usePin(command, directory);
      if (ins === 0x22) return choose(command, directory);
      const header = toHex([ins, p1, p2]);
      if (header === 'CB3FFF') return describePin(data, directory);
      if (header === '880000') return sign(authenticationKey, data);
      return header === '2A9E9A' ? sign(signatureKey, data) : UNKNOWN_INSTRUCTION;
    },
  };
}

/** The length of the digest that goes with each algorithm number. */
const THALES_DIGESTS: Record<number, number> = { 0x44: 32, 0x54: 48, 0x64: 64 };

export function thalesApplet(secrets: EstonianSecrets, protocol: 0 | 1): EstonianApplet {
  const { pin1, pin2, puk, authenticationKey, signatureKey, pin2Changed } = secrets;
  const pins: Record<number, Pin> = { 0x81: pin1, 0x82: pin2, 0x83: puk };
  const keys: Record<number, EcKey> = { 0x01: authenticationKey, 0x05: signatureKey };
  let chosen: { key: EcKey; digestLength: number; digest?: Uint8Array } | undefined;

  function describePin(data: Uint8Array): Answer {
    if (!/^A0038301..$/.test(toHex(data))) return BAD_DATA;
    const pin = pins[data[4]];
    if (!pin) return NO_SUCH_REFERENCE;
    const state = tlv(
      0xa0,
      tlv(0x83, [data[4]]),
      '8C 04 F0000000  9C 04 F0000000',
      tlv(0xdf21, pin.counter, 'FF A5 03'),
      'DF27 02 FFFF  DF28 01 0C',
      tlv(0xdf2f, pin === pin2 ? pin2Changed : '01'),
    );
    return { sw: OK, data: state };
  }

  function choose(data: Uint8Array): Answer {
    const [key, digestLength] = [keys[data[5]], THALES_DIGESTS[data[2]]];
    const isKnown = /^8001..8401..$/.test(toHex(data)) && key && digestLength;
    chosen = isKnown ? { key, digestLength } : undefined;
    return chosen ? { sw: OK } : BAD_DATA;
  }

  function load(data: Uint8Array): Answer {
    if (!chosen) return NOT_READY;
    const { digestLength } = chosen;
    if (data[0] !== 0x90 || data[1] !== digestLength || data.length !== 2 + digestLength)
      return BAD_DATA;
    chosen.digest = data.slice(2);
    return { sw: OK };
  }

  function sign(le?: number): Answer {
    if (!chosen?.digest || (chosen.key === signatureKey && !pin2Changed[0])) return NOT_READY;
    const { key, digest } = chosen;
    // Under T=0 a wrong length aborts the command, before it uses anything up.
    if (protocol === 0 && le !== 2 * key.size) return { sw: 0x6c00 + 2 * key.size };
    chosen.digest = undefined;
    return signWith(secrets, key, digest);
  }

  function usePin({ ins, p1, p2, data }: ParsedApdu): Answer {
    const pin = pins[p2];
    if (!pin) return NO_SUCH_REFERENCE;
    if (p1 !== 0x00) return { sw: 0x6a86 };
    const guard = ins === 0x2c ? puk : pin;
    if (guard.counter[0] === 0) return { sw: 0x6984 };
    if (ins === 0x20) return { sw: pin.verify(data) };
    if (data.length !== 2 * BLOCK) return WRONG_LENGTH;
    const sw = pin.replace(data, guard);
    if (sw === OK && pin === pin2) pin2Changed[0] = 1;
    return { sw };
  }

  return {
    process(command) {
      const { ins, p1, p2, data } = command;
      if ([0x20, 0x24, 0x2c].includes(ins)) return usePin(command);
      const header = toHex([ins, p1, p2]);
      if (header === 'CB00FF') return describePin(data);
      if (header === '2241B6') return choose(data);
      if (header === '2A90A0') return load(data);
      return header === '2A9E9A' ? sign(command.le) : UNKNOWN_INSTRUCTION;
    },
  };
}
