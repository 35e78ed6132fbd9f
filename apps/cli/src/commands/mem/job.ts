import {
  type ConsentOptions,
  type ImageOptions,
  type MemoryCard,
  type MemoryMap,
  openMemoryCard,
  type Password,
  rehearse,
} from '@acr3901/memory-cards';
import { hasCode } from '@acr3901/types';
import type { Context } from '../../context.js';
import { usageError } from '../../failure.js';
import { progressBar } from '../../progress.js';
import { confirm } from '../../prompts.js';
import { withReader } from '../../readers.js';
import { type Access, type CodeNeed, planAccess } from './access.js';
import { type Flags, parseNumber } from './arguments.js';
import { promptValues, type Secret, suppliedValues } from './secrets.js';

export interface Report {
  json: Record<string, unknown>;
  lines: string[];
  /** For stderr. */
  notes?: string[];
}

export interface Call {
  options: ConsentOptions & ImageOptions;
  /** The card's code or first password, or no bytes if this run has none. */
  code: Uint8Array;
  passwords: Password[];
  /** The value of the job's own secret. */
  secret: Uint8Array;
  atr?: Uint8Array;
}

/** One subcommand, with its arguments parsed. */
export interface Job {
  code: CodeNeed;
  /** The job presents the code or passwords itself. */
  presents?: boolean;
  secret?: Secret;
  /** What is about to happen, shown before asking for consent. */
  summary?: string;
  run(card: MemoryCard, call: Call): Promise<Report>;
}

async function unlock(card: MemoryCard, job: Job, access: Access, call: Call): Promise<void> {
  if (access.cipher && 'presentPassword' in card)
    await card.authenticate(access.cipher, call.options);
  if (job.presents || !access.code) return;
  if ('presentPassword' in card) await card.presentPassword(call.passwords[0], call.options);
  else if ('presentCode' in card) await card.presentCode(call.code, call.options);
}

/** Checks what it can, asks what it must, and only then opens the reader. */
export async function runJob(
  context: Context,
  map: MemoryMap,
  flags: Flags,
  job: Job,
): Promise<Report> {
  const { signal } = context;
  const access = await planAccess(map, flags, job.code);
  if (!job.presents && access.passwords.length > 1) {
    throw usageError(
      'One password is active at a time; only dump, restore and a read of the whole card take several.',
    );
  }
  const pageSize =
    flags.pageSize === undefined ? undefined : parseNumber('--page-size', flags.pageSize);
  const bar = progressBar();
  const options = {
    signal,
    force: flags.force,
    lastAttempt: flags.lastAttempt,
    onProgress: bar.update,
  };
  const callWith = (
    [codes = [], own = []]: (Uint8Array[] | undefined)[],
    consent: boolean,
  ): Call => ({
    options: { ...options, consent },
    code: codes[0] ?? new Uint8Array(),
    passwords: access.passwords.map((name, i) => ({ ...name, value: codes[i] })),
    secret: own[0] ?? new Uint8Array(),
  });

  const secrets = [access.code, job.secret];
  const standIns = secrets.map((secret) => secret?.names.map(() => new Uint8Array(secret.length)));
  const consequences = [
    await rehearse(map.model, (card, agreed) =>
      unlock(card, job, access, callWith(standIns, agreed)),
    ),
    await rehearse(map.model, (card, agreed) => job.run(card, callWith(standIns, agreed)), {
      pageSize,
    }),
  ].filter(Boolean);
  const values = secrets.map((secret) => secret && suppliedValues(secret));
  if (consequences.length > 0 && !flags.yes) await confirm(context, [job.summary, ...consequences]);
  const consent = flags.yes === true || consequences.length > 0;
  for (const [i, secret] of secrets.entries()) {
    if (secret) values[i] ??= await promptValues(secret, signal);
  }

  return withReader(context, async (reader) => {
    const channel = await reader.connect({ memoryCard: true, signal });
    const card = await openMemoryCard(channel, map.model, { signal, force: flags.force, pageSize });
    await unlock(card, job, access, callWith(values, consent));
    const attempt = (agreed: boolean): Promise<Report> =>
      job.run(card, { ...callWith(values, agreed), atr: channel.atr }).finally(bar.clear);
    try {
      return await attempt(consent);
    } catch (error) {
      // Some consequences depend on what the card holds. Nothing has been written yet.
      if (consent || !hasCode(error, 'CONSENT_REQUIRED') || error.option !== 'consent') throw error;
      await confirm(context, [job.summary, error.problem]);
      return attempt(true);
    }
  });
}
