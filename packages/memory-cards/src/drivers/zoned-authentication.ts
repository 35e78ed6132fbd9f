import { equalBytes, randomBytes } from '@acr3901/codec';
import { Acr3901Error, type CallOptions } from '@acr3901/types';
import { readSpan } from '../area.js';
import { checkObject, exactBytes, invalid } from '../arguments.js';
import { checkAttempt, rejected } from '../codes.js';
import { command, type Operation } from '../operation.js';
import type { BytesOrHex, CodeOptions } from '../options.js';
import { AUTHENTICATED, AUTHENTICATING, type ZonedChip } from './zoned-chip.js';

/** What a `Cipher` gives. */
export interface CipherResult {
  /** Q1, 8 bytes, which proves the host to the card. */
  challenge: BytesOrHex;
  /** Q2, 8 bytes. If given, the card's new cryptogram must match it. */
  proof?: BytesOrHex;
}

/**
 * The chip's proprietary cipher, which knows the secret seed. `cryptogram` is Ci and `random` is
 * Q0. It runs while the card is held, so it must not call the card.
 */
export type Cipher = (input: {
  cryptogram: Uint8Array;
  random: Uint8Array;
}) => CipherResult | Promise<CipherResult>;

/** The authentication of an AT88SC153 or AT88SC1608. */
export interface AuthenticationCalls {
  /** Both steps as one transaction. It resets the card, so authenticate before presenting a password. */
  authenticate(cipher: Cipher, options?: CodeOptions): Promise<void>;
  /** Step one: resets the card and sends Q0, which spends an attempt. Gives Ci as it was before. */
  initializeAuthentication(random: BytesOrHex, options?: CodeOptions): Promise<Uint8Array>;
  /** Step two: sends Q1 and judges by the attempts counter. Gives the card's new cryptogram. */
  verifyAuthentication(challenge: BytesOrHex, options?: CallOptions): Promise<Uint8Array>;
}

const NAME = 'authentication key';

async function runCipher(
  cipher: Cipher,
  cryptogram: Uint8Array,
  random: Uint8Array,
): Promise<{ challenge: Uint8Array; proof?: Uint8Array }> {
  let result: CipherResult;
  try {
    result = await cipher({ cryptogram: cryptogram.slice(), random: random.slice() });
  } catch (cause) {
    throw invalid('The cipher threw. No attempt was spent.', { cause });
  }
  const { challenge, proof } = checkObject("cipher's result", result);
  return {
    challenge: exactBytes('challenge', challenge, 8),
    proof: proof === undefined ? undefined : exactBytes('proof', proof, 8),
  };
}

export function authenticationCalls(chip: ZonedChip): AuthenticationCalls {
  const { authenticationCounter, cryptogram: cryptogramAddress } = chip.facts;

  async function readState(op: Operation): Promise<{ raw: number; cryptogram: Uint8Array }> {
    const cells = await readSpan(op, chip.configuration, {
      address: authenticationCounter,
      length: cryptogramAddress + 8 - authenticationCounter,
    });
    return { raw: cells[0], cryptogram: cells.slice(-8) };
  }

  async function prepare(op: Operation): Promise<Uint8Array> {
    // The reset also keeps an AT88SC153 from giving a write checksum in place of its counter.
    await op.select();
    const { raw, cryptogram } = await readState(op);
    checkAttempt(op, NAME, chip.counterOf(raw));
    return cryptogram;
  }

  async function conclude(op: Operation, challenge: Uint8Array): Promise<Uint8Array> {
    await op.change(command(0x82, 0, challenge));
    const { raw, cryptogram } = await readState(op);
    op.outcomeUnknown = false;
    if (raw !== 0xff) throw rejected(NAME, chip.counterOf(raw));
    op.granted.add(AUTHENTICATED);
    return cryptogram;
  }

  return {
    async authenticate(cipher, options) {
      if (typeof cipher !== 'function') throw invalid('The cipher must be a function.');
      return chip.runner.run(options, async (op) => {
        const before = await prepare(op);
        const random = randomBytes(8);
        const { challenge, proof } = await runCipher(cipher, before, random);
        await op.change(command(0x84, 0, random));
        const after = await conclude(op, challenge);
        const from = cryptogramAddress === authenticationCounter ? 1 : 0;
        // With its counter switched off a chip always shows FF, but only success renews Ci.
        if (
          proof
            ? equalBytes(after.subarray(from), proof.subarray(from))
            : !equalBytes(after, before)
        )
          return;
        op.granted.delete(AUTHENTICATED);
        throw new Acr3901Error(
          'AUTH_FAILED',
          'The card did not prove that it knows the secret seed.',
        );
      });
    },
    async initializeAuthentication(input, options) {
      const random = exactBytes('random number', input, 8);
      return chip.runner.run(options, async (op) => {
        const cryptogram = await prepare(op);
        await op.change(command(0x84, 0, random));
        op.granted.add(AUTHENTICATING);
        return cryptogram;
      });
    },
    async verifyAuthentication(input, options) {
      const challenge = exactBytes('challenge', input, 8);
      return chip.runner.run(options, async (op) => {
        // Without step one the counter is still full, which would pass for success.
        if (!op.granted.delete(AUTHENTICATING))
          throw invalid('Call initializeAuthentication() first.');
        return conclude(op, challenge);
      });
    },
  };
}
