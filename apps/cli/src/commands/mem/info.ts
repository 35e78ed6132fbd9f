import { toHex } from '@acr3901/codec';
import {
  inspectMemoryCard,
  type MemoryCard,
  type MemoryMap,
  suggestModels,
  type ZoneAccess,
} from '@acr3901/memory-cards';
import { codeName, passwordTitle } from './access.js';
import { hex, range, regionTable } from './format.js';
import type { Call, Report } from './job.js';
import type { Subcommand } from './subcommand.js';

const field = (name: string, value: string | number): string => `${`${name}:`.padEnd(15)}${value}`;

export function atrReport(atr: Uint8Array): Report {
  const suggested = suggestModels(atr);
  return {
    json: { atr: toHex(atr), suggestedModels: suggested },
    lines: [
      field('ATR', atr.length > 0 ? toHex(atr, ' ') : 'none (the card is mute)'),
      field('ATR suggests', suggested.join(', ') || 'no model'),
    ],
  };
}

export function mapReport({ model, type, size, regions, configuration }: MemoryMap): Report {
  return {
    json: { model, type, size, regions, configuration },
    lines: [
      field('Model', `${model} (type 0${type}), ${size} bytes`),
      'Memory:',
      ...regionTable(regions),
      ...(configuration ? ['Configuration:', ...regionTable(configuration)] : []),
    ],
  };
}

function describeAccess(access: ZoneAccess): string {
  const needs = (purpose: 'read' | 'write'): string =>
    [
      access.needsPassword[purpose] && passwordTitle({ kind: purpose, set: access.set }),
      access.needsAuthentication[purpose] && 'authentication',
    ]
      .filter(Boolean)
      .join(' and ') || 'free';
  return [
    `read: ${needs('read')}`,
    `write: ${access.readOnly ? 'never' : needs('write')}`,
    access.programOnly && 'bits only go from 1 to 0',
    access.writeLock && 'pages have lock bytes',
  ]
    .filter(Boolean)
    .join('; ');
}

async function stateReport(card: MemoryCard, { options }: Call): Promise<Report> {
  const state = await inspectMemoryCard(card, options);
  const { pageSize, attemptsLeft, protected: spans, fuses, zones = [], passwords } = state;
  const lines: string[] = [];
  if (pageSize) lines.push(field('Page size', pageSize));
  if (attemptsLeft !== undefined) {
    lines.push(field('Attempts left', attemptsLeft || `0 (the ${codeName(card.map)} is blocked)`));
  }
  if (spans)
    lines.push(field('Protected', spans.map((span) => range(span)).join(', ') || 'nothing'));
  if (fuses === undefined || !passwords) return { json: { ...state }, lines };

  const states = ['FAB', 'CMA', 'PER'].map(
    (name, bit) => `${name} ${(fuses >> bit) & 1 ? 'intact' : 'blown'}`,
  );
  lines.push(field('Fuses', `${hex(fuses)} (${states.join(', ')})`));
  lines.push(...zones.map((access, zone) => field(`Zone ${zone}`, describeAccess(access))));
  for (const set of new Set(passwords.map((password) => password.set))) {
    const pair = passwords.filter((password) => password.set === set);
    const counts = pair.map(({ kind, attemptsLeft }) => `${kind} ${attemptsLeft}`);
    lines.push(field(`Set ${set}`, `attempts left: ${counts.join(', ')}`));
  }
  const counters = passwords.map(({ kind, set, attemptsLeft, raw }) => ({
    kind,
    set,
    attemptsLeft,
    counter: toHex([raw]),
  }));
  return { json: { fuses: toHex([fuses]), zones, passwords: counters }, lines };
}

export const info: Subcommand = {
  usage: 'info',
  description: "show the card's map, attempts left and protection; without --card, suggest models",
  takes: [],
  plan: (map) => ({
    code: 'none',
    async run(card, call) {
      const layout = mapReport(map);
      const parts = [atrReport(call.atr ?? new Uint8Array()), await stateReport(card, call)];
      const [title, ...table] = layout.lines;
      return {
        json: Object.assign(layout.json, ...parts.map(({ json }) => json)),
        lines: [title, ...parts.flatMap(({ lines }) => lines), ...table],
      };
    },
  }),
};
