import { fromHex, toHex } from '@acr3901/codec';
import type { Fuse } from '@acr3901/memory-cards';
import { Acr3901Error } from '@acr3901/types';
import { usageError } from '../../failure.js';
import { having, parseNumber } from './arguments.js';
import { hex } from './format.js';
import type { Subcommand } from './subcommand.js';

const FUSES = new Map<string, Fuse>([
  ['manufacturer', 'manufacturer'],
  ['erase-counter', 'eraseCounter'],
  ['issuer', 'issuer'],
]);

const blowFuse: Subcommand = {
  usage: 'blow-fuse <name>',
  description: 'blow a fuse of an AT88SC10x: manufacturer, erase-counter or, last, issuer',
  takes: ['code', 'consent'],
  plan(map, [name]) {
    const fuse = FUSES.get(name);
    if (!fuse) throw usageError(`NAME must be one of ${[...FUSES.keys()].join(', ')}.`);
    return {
      code: 'required',
      presents: true,
      summary: `About to blow the ${name} fuse of the ${map.model}.`,
      async run(card, { options, code }) {
        const result = await having(card, 'blowFuse', 'named fuses').blowFuse(fuse, code, options);
        if (result === 'unconfirmed') {
          throw new Acr3901Error(
            'VERIFY_FAILED',
            `The reader took the command, but the ${name} fuse does not read as blown. ` +
              'It is not confirmed that real chips show their fuses.',
            { outcomeUnknown: true },
          );
        }
        const state = result === 'blown' ? 'now reads as blown' : 'was blown already';
        return { json: { fuse: name, result }, lines: [`The ${name} fuse ${state}.`] };
      },
    };
  },
};

const writeFuses: Subcommand = {
  usage: 'write-fuses <hex>',
  description: 'send a raw fuse write to an AT88SC153 or AT88SC1608, with the secure code',
  options: [
    ['--expect <number>', 'the fuse byte as "mem info" shows it now (required)'],
    ['--address <number>', 'P2 of the command, on the AT88SC153 (default 0)'],
  ],
  takes: ['code', 'consent'],
  plan(map, args, flags) {
    if (flags.expect === undefined) {
      throw usageError(
        'Give the present fuse byte with --expect, so that a repeat cannot blow the next fuse.',
      );
    }
    const request = {
      payload: fromHex(args[0]),
      expected: parseNumber('--expect', flags.expect),
      address: flags.address === undefined ? undefined : parseNumber('--address', flags.address),
    };
    return {
      code: 'secure',
      summary: `About to send ${toHex(request.payload, ' ')} to the fuses of the ${map.model}.`,
      async run(card, { options }) {
        const fuses = await having(card, 'writeFuses', 'raw fuse write').writeFuses(
          request,
          options,
        );
        return {
          json: { fuses: toHex([fuses]) },
          lines: [`The fuse byte went from ${hex(request.expected)} to ${hex(fuses)}.`],
        };
      },
    };
  },
};

export const fuses: Subcommand[] = [blowFuse, writeFuses];
