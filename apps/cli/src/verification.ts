// The part of `read` that --verify adds.
import { type Checks, describeChecks } from '@acr3901/cards';
import { readCertificates } from '@acr3901/pki';
import { Acr3901Error } from '@acr3901/types';
import type { Command } from 'commander';
import type { Context } from './context.js';
import { parseFrom, usageError } from './failure.js';
import { readBytes } from './files.js';
import { table } from './output.js';

export interface VerifyFlags {
  verify?: boolean;
  anchor?: string[];
  trustSpecimen?: boolean;
}

export const addVerifyOptions = (command: Command): Command =>
  command
    .option('--verify', 'check that a Belgian or Estonian card is genuine; a failure exits 1')
    .option(
      '--anchor <file>',
      "trust these certificates (PEM or DER), not the state's; may be repeated",
      (file: string, files: string[] = []) => [...files, file],
    )
    .option('--trust-specimen', "trust the simulated cards' root, not the state's");

/** The anchors that the user chose in place of the bundled ones, if any. */
export async function readAnchors(
  context: Context,
  { verify, anchor: files = [], trustSpecimen }: VerifyFlags,
): Promise<Uint8Array[] | undefined> {
  if (files.length === 0 && !trustSpecimen) return undefined;
  if (!verify) throw usageError('--anchor and --trust-specimen need --verify.');
  const anchors: Uint8Array[] = [];
  for (const file of files) {
    const bytes = await readBytes(file, `the anchor ${file}`);
    anchors.push(...parseFrom(file, () => readCertificates(bytes)));
  }
  if (!trustSpecimen) return anchors;
  if (context.route.kind !== 'sim')
    throw usageError('--trust-specimen needs --reader sim, since anyone can sign as that root.');
  const { specimenRoot } = await import('@acr3901/simulator/specimens');
  return [...anchors, specimenRoot()];
}

export const checkLines = (checks: Checks): string[] =>
  table(describeChecks(checks).map(({ label, result, text }) => [label, result, text]));

export function throwIfFailed(checks: Checks): void {
  const failure = describeChecks(checks).find(({ result }) => result === 'failed');
  if (!failure) return;
  const { reason } = failure.name === 'issuer' ? checks.issuer : checks.chip;
  throw new Acr3901Error('VERIFY_FAILED', `The card failed a check. ${failure.text}`, { reason });
}
