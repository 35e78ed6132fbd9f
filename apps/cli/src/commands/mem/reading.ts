import { toHex } from '@acr3901/codec';
import type { MemoryMap, Region } from '@acr3901/memory-cards';
import type { CodeNeed } from './access.js';
import { having, parseNumber } from './arguments.js';
import { hexDump, overlaps } from './format.js';
import type { Subcommand } from './subcommand.js';

/** Only types 08 and 09 hide data behind their one code. */
export const codeToRead = ({ type }: MemoryMap): CodeNeed => (type >= 8 ? 'optional' : 'none');

export const read: Subcommand = {
  usage: 'read <address> <length>',
  description: 'show memory as hex and text, with the names of its regions',
  options: [
    ['--configuration', 'read the configuration zone of an AT88SC153 or AT88SC1608'],
    ['--show-codes', 'do not mask the cells that hold codes once the card is unlocked'],
  ],
  takes: ['code'],
  plan(map, args, flags) {
    const address = parseNumber('ADDRESS', args[0]);
    const length = parseNumber('LENGTH', args[1]);
    const all = (flags.configuration && map.configuration) || map.regions;
    const regions = all.filter((region) => overlaps(region, { address, length }));
    const mayBeHidden = regions.some(({ name }) => name.startsWith('application'));
    const mayShowCodes = flags.showCodes && regions.some(({ kind }) => kind === 'code');
    return {
      code: mayBeHidden ? codeToRead(map) : mayShowCodes ? 'explicit' : 'none',
      async run(card, { options, code }) {
        const data = flags.configuration
          ? await having(card, 'readConfiguration', 'configuration zone').readConfiguration(
              address,
              length,
              options,
            )
          : await card.read(address, length, options);
        const masked: Region[] =
          code.length > 0 && !flags.showCodes ? regions.filter(({ kind }) => kind === 'code') : [];
        for (const cells of masked) {
          data.fill(
            0,
            Math.max(0, cells.address - address),
            cells.address + cells.length - address,
          );
        }
        return {
          json: { address, length, data: toHex(data), regions, masked },
          lines: hexDump(address, data, all, masked),
        };
      },
    };
  },
};
