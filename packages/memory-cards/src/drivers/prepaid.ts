import { checkInteger, toBytes } from '@acr3901/codec';
import type { CallOptions } from '@acr3901/types';
import { type Area, plainArea, readByte, verify } from '../area.js';
import { checkRange, exactBytes, invalid } from '../arguments.js';
import { type BaseCard, baseCard, type HeaderCalls, headerCalls } from '../card.js';
import type { Chip } from '../chip.js';
import { checkAttempt, type ErrorCounter, errorCounter } from '../codes.js';
import { requireConsent } from '../consent.js';
import type { MapWith } from '../map.js';
import { hex } from '../map.js';
import { command, type Operation, unexpectedStatus } from '../operation.js';
import type { BytesOrHex, CodeOptions, ConsentOptions } from '../options.js';
import type { Runner } from '../runner.js';
import { blockOf, checkOneWay, writeChecked } from '../write.js';

/** The write mode of a prepaid card. */
export interface WriteByteOptions extends ConsentOptions {
  /** Also refills the next lower counter stage. */
  carry?: boolean;
  /** Guards against the card being pulled in mid-write. Not on the SLE4406. */
  backup?: boolean;
}

/** How a prepaid card answers a challenge. */
export interface ChallengeOptions extends CallOptions {
  /** Default 1. */
  key?: 1 | 2;
  /** Cipher block chaining, on the SLE5536 and SLE6636. */
  chaining?: boolean;
  /** Clock pulses for each bit of the answer. Default 160. */
  clocks?: number;
}

/**
 * SLE4406: a counter that only goes down. Every write needs consent. The bits of bytes 08 to 0C
 * are worth 4,096, 512, 64, 8 and 1 units.
 */
export interface PrepaidCard extends BaseCard, HeaderCalls {
  /** Clears bits of one byte, in any of the four write modes. */
  writeByte(address: number, value: number, options?: WriteByteOptions): Promise<void>;
  /** The transport code's counter. On an issued card that byte is a counter stage. */
  readErrorCounter(options?: CallOptions): Promise<ErrorCounter>;
  /**
   * Sends the transport code, which spends an attempt, right or wrong. The chip gives no verdict,
   * so this resolves, with the counter, for a wrong code too. Needs consent.
   */
  presentCode(code: BytesOrHex, options?: CodeOptions & ConsentOptions): Promise<ErrorCounter>;
}

/** SLE4436, SLE5536 and SLE6636. */
export interface AuthenticatingPrepaidCard extends PrepaidCard {
  /** Sends a 6-byte challenge and fetches the 2-byte answer, which is the caller's to check. */
  authenticate(challenge: BytesOrHex, options?: ChallengeOptions): Promise<Uint8Array>;
}

const FIRST_STAGE = 0x08;
const LAST_STAGE = 0x0c;
const ERROR_COUNTER = 0x09;
const SPENDS = 'Any write to a prepaid card spends value for good.';

const writeCommand = (address: number, mode: number, value: number): Uint8Array =>
  command(0xd0, address, [mode, value]);

function authenticateCall(
  runner: Runner,
  { model, prepaid }: MapWith<'prepaid'>,
): AuthenticatingPrepaidCard['authenticate'] {
  return async (input, options) => {
    const { key = 1, chaining = false, clocks = 160 } = options ?? {};
    const challenge = exactBytes('challenge', input, 6);
    checkInteger('The key number', key, 1, 2);
    checkInteger('The number of clock pulses', clocks, 1, 255);
    if (chaining && !prepaid.includes('chaining'))
      throw invalid(`An ${model} has no cipher block chaining.`);
    const apdu = command(0x84, 0, [(chaining ? 0x80 : 0) + key - 1, clocks, ...challenge]);
    return runner.run(options, async (op) => {
      op.granted.clear();
      const { sw } = await op.send(apdu, false);
      if (sw !== 0x6102) throw unexpectedStatus(apdu, sw);
      // Class FF: an ordinary GET RESPONSE would not do.
      return op.fetch(command(0xc0, 0, 2), 2);
    });
  };
}

export function prepaidCard(
  runner: Runner,
  map: MapWith<'prepaid'>,
): PrepaidCard | AuthenticatingPrepaidCard {
  const area: Area = {
    ...plainArea('Some cells are read-only once the card is issued, or closed until it is.'),
    write: (address, data) => writeCommand(address, 0, data[0]),
    page: 1,
  };
  const chip: Chip = { runner, map, area, rules: async () => ({ oneWay: true }) };
  const readCounter = async (op: Operation): Promise<ErrorCounter> =>
    errorCounter(await readByte(op, area, ERROR_COUNTER));

  const card: PrepaidCard = {
    ...baseCard(chip),
    ...headerCalls(chip),
    async write(address, input, options) {
      const data = toBytes(input);
      checkRange(address, data.length, map.size);
      requireConsent(options, SPENDS, 'For a carry or a backup use writeByte().');
      const block = blockOf(chip, 'counter', address, data);
      return runner.run(options, (op) => writeChecked(op, chip, block));
    },
    async writeByte(address, value, options) {
      const { carry = false, backup = false } = options ?? {};
      checkRange(address, 1, map.size);
      const data = Uint8Array.of(checkInteger('The value', value, 0, 0xff));
      if (backup && !map.prepaid.includes('backup'))
        throw invalid(`An ${map.model} has no backup bit.`);
      if (carry && (address < FIRST_STAGE || address >= LAST_STAGE)) {
        throw invalid(
          `A carry starts at a counter stage from ${hex(FIRST_STAGE)} to ${hex(LAST_STAGE - 1)}.`,
        );
      }
      requireConsent(options, SPENDS);
      return runner.run(options, async (op) => {
        const before = await readByte(op, area, address);
        checkOneWay({ address, data }, Uint8Array.of(before));
        if (carry && before === value) throw invalid('A carry must clear at least one bit.');
        op.position = { address, written: 0 };
        await op.change(writeCommand(address, (carry ? 1 : 0) + (backup ? 2 : 0), value));
        await verify(op, area, { address, data: carry ? Uint8Array.of(value, 0xff) : data });
      });
    },
    readErrorCounter: (options) => runner.run(options, readCounter),
    async presentCode(input, options) {
      const code = exactBytes('transport code', input, 3);
      requireConsent(
        options,
        'A transport code spends an attempt even if it is right, and 512 units on an issued card.',
      );
      return runner.run(options, async (op) => {
        await op.select();
        checkAttempt(op, 'transport code', await readCounter(op));
        await op.change(command(0x20, 0, [ERROR_COUNTER, ...code]));
        return readCounter(op);
      });
    },
  };
  return map.prepaid.includes('authentication')
    ? { ...card, authenticate: authenticateCall(runner, map) }
    : card;
}
