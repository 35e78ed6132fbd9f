import type { MemoryMap } from '@acr3901/memory-cards';
import { usageError } from '../../failure.js';
import { having, parseNumber } from './arguments.js';
import { hex } from './format.js';
import type { Secret } from './secrets.js';
import type { Subcommand } from './subcommand.js';
import { codeToChange } from './writing.js';

const KEY_OPTION: [string, string] = [
  '--erase-key <hex>',
  'the erase key or memory code (or ACR3901_CARD_KEY, or a prompt)',
];

function keyOf({ model, applicationZones }: MemoryMap, zone: number, given?: string): Secret {
  const key = applicationZones?.[zone - 1]?.key;
  if (!key) throw usageError(`An ${model} has no application zone ${zone}.`);
  return {
    names: [key.name],
    length: key.length,
    flag: '--erase-key',
    variable: 'ACR3901_CARD_KEY',
    given,
  };
}

const eraseWord: Subcommand = {
  usage: 'erase-word <address>',
  description: 'set two bytes to FF: a word of an AT88SC10x, or the scratch pad of an SLE4404',
  takes: ['code', 'consent'],
  plan(map, args) {
    const address = parseNumber('ADDRESS', args[0]);
    const word = address - (address % 2);
    return {
      code: codeToChange(map, address, 1),
      summary: `About to erase the word at ${hex(word)} on the ${map.model}.`,
      async run(card, { options }) {
        if ('eraseScratchPad' in card) await card.eraseScratchPad(address, options);
        else await having(card, 'eraseWord', 'erase command').eraseWord(address, options);
        return {
          json: { address: word, erased: 2 },
          lines: [`Erased and verified the word at ${hex(word)}.`],
        };
      },
    };
  },
};

const eraseZone: Subcommand = {
  usage: 'erase-zone <zone>',
  description: 'erase an application zone of an AT88SC10x, or that of an SLE4404 (zone 1)',
  options: [
    KEY_OPTION,
    ['--counted', "the erase counter's fuse is intact"],
    ['--no-counted', "the erase counter's fuse is blown"],
  ],
  takes: ['code', 'consent'],
  plan(map, args, { eraseKey, counted }) {
    const zone = parseNumber('ZONE', args[0]);
    if (map.family === 'sle4404' && counted === false)
      throw usageError('An SLE4404 counts every erase.');
    return {
      code: 'required',
      presents: true,
      secret: keyOf(map, zone, eraseKey),
      async run(card, { options, code, secret: key }) {
        const result =
          'eraseApplicationArea' in card
            ? await card.eraseApplicationArea({ code, memoryCode: key }, options)
            : await having(card, 'eraseZone', 'application zone').eraseZone(
                { zone, code, key, counted },
                options,
              );
        const line =
          result === 'erased'
            ? `Erased and verified zone ${zone}.`
            : `Zone ${zone} is blank already; the key was not sent.`;
        return { json: { zone, result }, lines: [line] };
      },
    };
  },
};

const setEraseKey: Subcommand = {
  usage: 'set-erase-key <zone>',
  description: 'replace an erase key of an AT88SC10x, before its issuer fuse is blown',
  options: [KEY_OPTION],
  takes: ['code', 'consent'],
  plan(map, args, { eraseKey }) {
    const zone = parseNumber('ZONE', args[0]);
    return {
      code: 'required',
      presents: true,
      secret: { ...keyOf(map, zone, eraseKey), names: [`new erase key ${zone}`], isNew: true },
      summary: `About to replace erase key ${zone} of the ${map.model}.`,
      async run(card, { options, code, secret: key }) {
        await having(card, 'setEraseKey', 'erase keys').setEraseKey({ zone, code, key }, options);
        return {
          json: { zone, changed: true },
          lines: [`Changed erase key ${zone} and verified it.`],
        };
      },
    };
  },
};

export const erasing: Subcommand[] = [eraseWord, eraseZone, setEraseKey];
