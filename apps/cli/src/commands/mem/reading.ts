import { toHex } from '@acr3901/codec';
import {
  canHideData,
  formatMemory,
  type MemoryMap,
  type Region,
  regionsIn,
} from '@acr3901/memory-cards';
import { remedyFor } from '../../remedies.js';
import type { CodeNeed } from './access.js';
import { having, parseNumber } from './arguments.js';
import { regionList } from './format.js';
import type { Job } from './job.js';
import type { AllFlags, Subcommand } from './subcommand.js';

/** Only application zones hide data behind a card's one code. */
export const codeToRead = (map: MemoryMap): CodeNeed =>
  map.applicationZones ? 'optional' : 'none';

/** This can be restored like a dump, so what a closed zone shows must not pass for data. */
const wholeCard = (map: MemoryMap): Job => ({
  code: codeToRead(map),
  presents: Boolean(map.configuration),
  async run(card, { options, passwords }) {
    const force = options.force || canHideData(map);
    const { data, blanked, unreadable } = await card.dump({ ...options, passwords, force });
    const { size: length, regions } = map;
    const masked = [...blanked, ...unreadable];
    const remedy = remedyFor({ reason: map.configuration ? 'needs-password' : 'needs-code' });
    return {
      json: { address: 0, length, data: toHex(data), regions, masked, unreadable },
      lines: formatMemory(data, regions, { masked }),
      notes:
        unreadable.length > 0
          ? [`May be hidden by the card, so not shown: ${regionList(unreadable)}. ${remedy}`]
          : [],
    };
  },
});

function part(map: MemoryMap, [from = '0', count]: string[], flags: AllFlags): Job {
  const all = (flags.configuration && map.configuration) || map.regions;
  const address = parseNumber('ADDRESS', from);
  const size = all.reduce((sum, region) => sum + region.length, 0);
  const length = count === undefined ? size - address : parseNumber('LENGTH', count);
  const regions = regionsIn(all, { address, length });
  const codes = regions.filter(({ kind }) => kind === 'code');
  const mayBeHidden = map.applicationZones?.some(({ cells }) => regions.includes(cells));
  return {
    code: mayBeHidden ? codeToRead(map) : flags.showCodes && codes.length > 0 ? 'explicit' : 'none',
    async run(card, { options, code }) {
      const data = flags.configuration
        ? await having(card, 'readConfiguration', 'configuration zone').readConfiguration(
            address,
            length,
            options,
          )
        : await card.read(address, length, options);
      const masked: Region[] = code.length > 0 && !flags.showCodes ? codes : [];
      for (const cells of masked) {
        data.fill(0, Math.max(0, cells.address - address), cells.address + cells.length - address);
      }
      return {
        json: { address, length, data: toHex(data), regions, masked },
        lines: formatMemory(data, all, { address, masked }),
      };
    },
  };
}

export const read: Subcommand = {
  usage: 'read [address] [length]',
  description: 'show memory as hex and text, with the names of its regions; all of it by default',
  options: [
    ['--configuration', 'read the configuration zone of an AT88SC153 or AT88SC1608'],
    ['--show-codes', 'do not mask the cells that hold codes once the card is unlocked'],
  ],
  takes: ['code'],
  plan: (map, args, flags) =>
    args.length > 0 || flags.configuration || flags.showCodes
      ? part(map, args, flags)
      : wholeCard(map),
};
