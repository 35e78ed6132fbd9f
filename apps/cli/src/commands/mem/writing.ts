import { encodeUtf8, fromHex, toHex } from '@acr3901/codec';
import {
  type ConsentOptions,
  type MemoryCard,
  type MemoryMap,
  parseWriteData,
  regionsIn,
} from '@acr3901/memory-cards';
import { usageError } from '../../failure.js';
import { counted } from '../../output.js';
import type { CodeNeed } from './access.js';
import { having, parseNumber } from './arguments.js';
import { hex } from './format.js';
import type { Subcommand } from './subcommand.js';

export function codeToChange(
  { family, regions, testZone }: MemoryMap,
  address: number,
  length: number,
): CodeNeed {
  // The transport code costs an issued prepaid card 512 units.
  if (family === 'prepaid') return 'explicit';
  const guarded = regionsIn(regions, { address, length }).some((region) => region !== testZone);
  return guarded ? 'required' : 'explicit';
}

type Store = (
  card: MemoryCard,
  address: number,
  data: Uint8Array,
  options: ConsentOptions,
) => Promise<void>;

function bytesCommand(
  name: string,
  description: string,
  store: Store,
  protects = false,
): Subcommand {
  return {
    usage: `${name} <address> <hex...>`,
    description,
    options: [['--text', 'take HEX as text, and use its UTF-8']],
    takes: ['code', 'consent'],
    plan(map, [place, ...groups], { text }) {
      const address = parseNumber('ADDRESS', place);
      const data = text ? encodeUtf8(groups.join(' ')) : parseWriteData(groups.join(' '), address);
      if (data.length === 0) throw usageError(text ? 'The text is empty.' : 'HEX holds no bytes.');
      const what = `${counted(data.length, 'byte')} at ${hex(address)}`;
      const sample = `${toHex(data.subarray(0, 32), ' ')}${data.length > 32 ? ' ...' : ''}`;
      return {
        code: codeToChange(map, address, data.length),
        summary: `About to ${protects ? 'protect' : 'write'} ${what} on the ${map.model}: ${sample}.`,
        async run(card, { options }) {
          await store(card, address, data, options);
          return {
            json: { address, [protects ? 'protected' : 'written']: data.length },
            lines: [`${protects ? 'Protected' : 'Wrote'} and verified ${what}.`],
          };
        },
      };
    },
  };
}

const writeByte: Subcommand = {
  usage: 'write-byte <address> <hex>',
  description: 'clear bits of one byte of a prepaid card, in any write mode',
  options: [
    ['--carry', 'also refill the next lower counter stage'],
    ['--backup', 'guard against the card being pulled in mid-write'],
  ],
  takes: ['code', 'consent'],
  plan(map, args, { carry, backup }) {
    const address = parseNumber('ADDRESS', args[0]);
    const data = fromHex(args[1]);
    if (data.length !== 1) throw usageError('HEX must be one byte.');
    const what = `${toHex(data)} at ${hex(address)}${carry ? ' with a carry' : ''}`;
    return {
      code: 'explicit',
      summary: `About to write ${what} on the ${map.model}.`,
      async run(card, { options }) {
        await having(card, 'writeByte', 'write modes').writeByte(address, data[0], {
          ...options,
          carry,
          backup,
        });
        return { json: { address, written: 1 }, lines: [`Wrote and verified ${what}.`] };
      },
    };
  },
};

export const writing: Subcommand[] = [
  bytesCommand('write', 'write data cells and read them back', (card, ...rest) =>
    card.write(...rest),
  ),
  bytesCommand('write-header', 'write header cells', (card, ...rest) =>
    having(card, 'writeHeader', 'header in main memory').writeHeader(...rest),
  ),
  bytesCommand(
    'write-configuration',
    'write the configuration zone of an AT88SC153 or AT88SC1608',
    (card, ...rest) =>
      having(card, 'writeConfiguration', 'configuration zone').writeConfiguration(...rest),
  ),
  writeByte,
  bytesCommand(
    'protect',
    'make bytes read-only for good; HEX is what they hold now',
    (card, ...rest) => having(card, 'protect', 'protection bits').protect(...rest),
    true,
  ),
];
