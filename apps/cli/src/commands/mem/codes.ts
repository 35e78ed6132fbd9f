import { fromHex, toHex } from '@acr3901/codec';
import type { MemoryMap } from '@acr3901/memory-cards';
import { usageError } from '../../failure.js';
import { counted } from '../../output.js';
import { codeName, passwordTitle } from './access.js';
import { type Flags, having, PASSWORD_LENGTH, parseNumber, parsePassword } from './arguments.js';
import type { Subcommand } from './subcommand.js';

function onePassword(map: MemoryMap, { password = [] }: Flags): string {
  if (password.length === 1) return password[0];
  throw usageError(
    `An ${map.model} has several passwords. Name one: --password read:SET, write:SET or secure.`,
  );
}

const presentCode: Subcommand = {
  usage: 'present-code',
  description: 'test a code or password; a wrong one costs an attempt',
  takes: ['code', 'consent'],
  plan(map, _args, flags) {
    const name = map.configuration
      ? passwordTitle(parsePassword(onePassword(map, flags), map))
      : codeName(map);
    return {
      code: 'required',
      presents: true,
      summary: `About to present the ${name} to the ${map.model}.`,
      async run(card, { options, code, passwords }) {
        if ('writeByte' in card) {
          const { attemptsLeft } = await card.presentCode(code, options);
          return {
            json: { accepted: null, attemptsLeft },
            lines: [
              `Sent. The chip does not say if it was right; ${counted(attemptsLeft, 'attempt')} left.`,
            ],
          };
        }
        if ('presentPassword' in card) await card.presentPassword(passwords[0], options);
        else await having(card, 'presentCode', 'code').presentCode(code, options);
        return { json: { accepted: true }, lines: [`The ${name} is right.`] };
      },
    };
  },
};

const changeCode: Subcommand = {
  usage: 'change-code',
  description: 'replace the code, or a password',
  options: [
    ['--new-code <hex>', 'the new code (or ACR3901_NEW_CARD_CODE, or a prompt)'],
    ['--target <name>', 'the password to replace, if not the one named by --password'],
  ],
  takes: ['code', 'consent'],
  plan(map, _args, flags) {
    if (!map.configuration && flags.target !== undefined)
      throw usageError(`An ${map.model} has no passwords.`);
    const authority = map.configuration && onePassword(map, flags);
    const target = authority ? parsePassword(flags.target ?? authority, map) : undefined;
    const name = target ? passwordTitle(target) : codeName(map);
    return {
      code: 'required',
      presents: true,
      secret: {
        names: [`new ${name}`],
        length: map.codeLength ?? PASSWORD_LENGTH,
        flag: '--new-code',
        variable: 'ACR3901_NEW_CARD_CODE',
        given: flags.newCode,
        isNew: true,
      },
      async run(card, { options, code, passwords, secret }) {
        if (target && 'changePassword' in card) {
          await card.changePassword(passwords[0], { ...target, value: secret }, options);
        } else {
          await having(card, 'changeCode', 'code that can be changed').changeCode(
            code,
            secret,
            options,
          );
        }
        return { json: { changed: true }, lines: [`Changed the ${name} and verified it.`] };
      },
    };
  },
};

const setSeed: Subcommand = {
  usage: 'set-seed',
  description: 'replace the secret seed of an AT88SC153 or AT88SC1608, with the secure code',
  options: [['--seed <hex>', 'the new seed (or ACR3901_CARD_SEED, or a prompt)']],
  takes: ['code', 'consent'],
  plan: (_map, _args, flags) => ({
    code: 'secure',
    presents: true,
    secret: {
      names: ['new secret seed'],
      length: 8,
      flag: '--seed',
      variable: 'ACR3901_CARD_SEED',
      given: flags.seed,
      isNew: true,
    },
    async run(card, { options, code, secret }) {
      await having(card, 'setSecretSeed', 'secret seed').setSecretSeed(code, secret, options);
      return { json: { changed: true }, lines: ['Changed the secret seed and verified it.'] };
    },
  }),
};

const challenge: Subcommand = {
  usage: 'challenge <hex...>',
  description: 'send 6 bytes to an SLE4436, SLE5536 or SLE6636 and show its answer',
  options: [
    ['--key <number>', 'key 1 or 2 (default 1)'],
    ['--chaining', 'use cipher block chaining'],
    ['--clocks <number>', 'clock pulses per bit (default 160)'],
  ],
  takes: [],
  plan(_map, args, { key = '1', clocks = '160', chaining }) {
    if (key !== '1' && key !== '2') throw usageError('--key must be 1 or 2.');
    const bytes = fromHex(args.join(' '));
    const settings = {
      key: key === '1' ? 1 : 2,
      clocks: parseNumber('--clocks', clocks),
      chaining,
    } as const;
    return {
      code: 'none',
      async run(card, { options }) {
        if (!('writeByte' in card && 'authenticate' in card))
          throw usageError(`An ${card.model} takes no challenge.`);
        const answer = await card.authenticate(bytes, { ...options, ...settings });
        return { json: { response: toHex(answer) }, lines: [toHex(answer, ' ')] };
      },
    };
  },
};

export const codes: Subcommand[] = [presentCode, changeCode, setSeed, challenge];
