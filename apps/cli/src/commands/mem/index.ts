import { MEMORY_CARD_MODELS, memoryMap } from '@acr3901/memory-cards';
import type { Command } from 'commander';
import type { Context } from '../../context.js';
import { table } from '../../output.js';
import { withReader } from '../../readers.js';
import { parseModel } from './arguments.js';
import { codes } from './codes.js';
import { erasing } from './erasing.js';
import { fuses } from './fuses.js';
import { dump, restore } from './images.js';
import { atrReport, info, mapReport } from './info.js';
import { type Report, runJob } from './job.js';
import { read } from './reading.js';
import type { AllFlags, Subcommand } from './subcommand.js';
import { writing } from './writing.js';

const FOOTER = `
Numbers are decimal, or hex after 0x: the row 0040 of "mem read" is 0x40. A wrong
code costs an attempt, and a card with none left is locked for good.

Example: acr3901 --reader sim:SLE4442 mem read --card SLE4442`;

function modelList(): Report {
  const models = MEMORY_CARD_MODELS.map(memoryMap).map(({ model, type, size }) => ({
    model,
    type,
    size,
  }));
  const rows = models.map(({ model, type, size }) => [model, `0${type}`, String(size)]);
  return { json: { models }, lines: table([['Model', 'Type', 'Bytes'], ...rows]) };
}

/** Without a model nothing may be sent to the card, so the ATR is all there is. */
async function identify(context: Context): Promise<Report> {
  const { atr } = await withReader(context, (reader) =>
    reader.connect({ memoryCard: true, signal: context.signal }),
  );
  const { json, lines } = atrReport(atr);
  return { json, lines: [...lines, 'Add --card MODEL to look inside the card.'] };
}

async function perform(
  context: Context,
  subcommand: Subcommand,
  args: string[],
  flags: AllFlags,
): Promise<Report> {
  if (subcommand === info && flags.card === undefined) return identify(context);
  const map = parseModel(flags);
  return runJob(context, map, flags, await subcommand.plan(map, args, flags, context));
}

function addSubcommand(mem: Command, context: Context, subcommand: Subcommand): void {
  const command = mem
    .command(subcommand.usage)
    .description(subcommand.description)
    .option('--card <model>', 'the chip, such as SLE4442; see "mem models"');
  for (const [flags, description] of subcommand.options ?? []) command.option(flags, description);
  if (subcommand.takes.includes('code')) {
    command
      .option('--code <hex>', 'the code or password (or ACR3901_CARD_CODE, or a prompt)')
      .option('--unlock', 'asks for the code even where it is optional')
      .option(
        '--password <name>',
        'AT88SC153, AT88SC1608: read:SET, write:SET or secure',
        (name: string, earlier: string[] = []) => [...earlier, name],
      )
      .option('--cipher <file>', 'AT88SC153, AT88SC1608: a module to authenticate with')
      .option('--last-attempt', 'allows the last attempt at a code');
  }
  if (subcommand.takes.includes('consent'))
    command.option('--yes', 'agrees to what cannot be undone');
  command
    .option('--page-size <bytes>', 'AT24C: the largest page to write by')
    .option(
      '--force',
      'goes ahead despite signs of another model, unreadable zones or blocked bytes',
    )
    .action(async () => {
      const report = await perform(context, subcommand, command.args, command.opts<AllFlags>());
      context.result(report.json, report.lines);
      context.note(...(report.notes ?? []));
    });
}

export function define(mem: Command, context: Context): void {
  mem.description('read, write and protect memory cards').addHelpText('after', FOOTER);
  mem
    .command('models')
    .description('list the models, or show the map of one; needs no reader')
    .option('--card <model>', 'the model whose map to show')
    .action((flags: AllFlags) => {
      const { json, lines } = flags.card === undefined ? modelList() : mapReport(parseModel(flags));
      context.result(json, lines);
    });
  for (const subcommand of [
    info,
    read,
    ...writing,
    dump,
    restore,
    ...codes,
    ...erasing,
    ...fuses,
  ]) {
    addSubcommand(mem, context, subcommand);
  }
}
