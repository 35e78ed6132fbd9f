import { stat } from 'node:fs/promises';
import { toHex } from '@acr3901/codec';
import {
  type Change,
  MAX_DUMP_FILE_SIZE,
  parseDump,
  type RestorePlan,
} from '@acr3901/memory-cards';
import type { Context } from '../../context.js';
import { checkDestination, checkRawOutput } from '../../destination.js';
import { usageError } from '../../failure.js';
import { fileError, readBytes } from '../../files.js';
import { counted } from '../../output.js';
import { range, regionList } from './format.js';
import type { Report } from './job.js';
import { codeToRead } from './reading.js';
import type { Subcommand } from './subcommand.js';

const LISTED_CHANGES = 20;

const cannot =
  (action: string, file: string) =>
  (cause: unknown): never => {
    throw fileError(`${action} ${file}`, cause);
  };

async function readDumpFile(file: string, { signal }: Context): Promise<Uint8Array> {
  const options = { signal, limit: MAX_DUMP_FILE_SIZE };
  if (file === '-') return readBytes(process.stdin, 'the standard input', options);
  const found = await stat(file).catch(cannot('read', file));
  if (!found.isFile()) throw usageError(`${file} is not a regular file.`);
  return readBytes(file, file, options);
}

export const dump: Subcommand = {
  usage: 'dump <file>',
  description: 'save the whole card as raw bytes, without its codes; - is the standard output',
  options: [['--overwrite', 'replace a file that exists, unless it holds a key']],
  takes: ['code'],
  async plan(map, [file], { overwrite }, { json }) {
    const destination = file === '-' ? undefined : await checkDestination(file, { overwrite });
    if (!destination && !json) checkRawOutput('use "mem read"');
    return {
      code: codeToRead(map),
      presents: Boolean(map.configuration),
      async run(card, { options, passwords }) {
        const { data, blanked, unreadable } = await card.dump({ ...options, passwords });
        const notes: string[] = [];
        if (blanked.length > 0) notes.push(`Blanked: ${regionList(blanked)}.`);
        if (unreadable.length > 0)
          notes.push(`May be hidden by the card, so not its data: ${regionList(unreadable)}.`);
        const facts = { file, size: data.length, blanked, unreadable };
        if (!destination) {
          if (!json) process.stdout.write(data);
          return { json: { ...facts, data }, lines: [], notes };
        }
        await destination.write(data);
        return {
          json: facts,
          lines: [`Saved ${counted(data.length, 'byte')} to ${file}.`, ...notes],
        };
      },
    };
  },
};

function listChanges(changes: (Change & { reason?: string })[]): string[] {
  const brief = (bytes: Uint8Array): string =>
    `${toHex(bytes.subarray(0, 8), ' ')}${bytes.length > 8 ? ' ...' : ''}`;
  const lines = changes.slice(0, LISTED_CHANGES).map(({ address, before, after, reason }) => {
    const place = range({ address, length: after.length }, 4);
    return `  ${place}  ${brief(before)} -> ${brief(after)}${reason ? ` (${reason})` : ''}`;
  });
  const more = changes.length - LISTED_CHANGES;
  return more > 0 ? [...lines, `  and ${more} more`] : lines;
}

function planReport(plan: RestorePlan, dryRun: boolean): Report {
  const { changes, blocked, skipped, unreadable, warnings } = plan;
  const bytes = changes.reduce((sum, { after }) => sum + after.length, 0);
  const lines = [
    bytes === 0
      ? 'Nothing to write.'
      : `${dryRun ? 'Would write' : 'Wrote and verified'} ${counted(bytes, 'byte')}:`,
    ...listChanges(changes),
  ];
  if (blocked.length > 0) lines.push('Differs, but cannot be written:', ...listChanges(blocked));
  if (skipped.length > 0) lines.push(`Left alone: ${regionList(skipped)}.`);
  if (unreadable.length > 0)
    lines.push(`Not compared, as it may be hidden: ${regionList(unreadable)}.`);
  if (dryRun) lines.push(...warnings.map((warning) => `Cannot be undone: ${warning}`));
  return {
    json: { dryRun, written: dryRun ? 0 : bytes, ...plan },
    lines,
  };
}

export const restore: Subcommand = {
  usage: 'restore <file>',
  description:
    'write the data cells in which the card differs from a dump: raw, hex, xxd, hexdump -C or "mem read"',
  options: [
    ['--dry-run', 'show what would be written, and write nothing'],
    ['--raw', 'take the file as raw bytes, even if it looks like hex text'],
  ],
  takes: ['code', 'consent'],
  async plan(map, [file], { dryRun = false, raw }, context) {
    const image = parseDump(await readDumpFile(file, context), map.model, {
      name: file === '-' ? 'The input' : file,
      raw,
    });
    return {
      code: dryRun || map.family === 'prepaid' ? codeToRead(map) : 'required',
      presents: Boolean(map.configuration),
      summary: `About to restore ${file} to the ${map.model}.`,
      async run(card, { options, passwords }) {
        const plan = await card[dryRun ? 'planRestore' : 'restore'](image, {
          ...options,
          passwords,
        });
        return planReport(plan, dryRun);
      },
    };
  },
};
