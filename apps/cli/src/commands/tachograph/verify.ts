import {
  type TachographHolder,
  type TachographVerification,
  tachographFaults,
  tachographHolder,
  verifyTachograph,
} from '@acr3901/cards/tachograph';
import { Acr3901Error, hasCode } from '@acr3901/types';
import type { Context } from '../../context.js';
import { usageError } from '../../failure.js';
import { readBytes } from '../../files.js';

export interface VerifyFlags {
  anchor?: string[];
  trustSpecimen?: boolean;
  at?: string;
}

/** Eight times the largest download. */
export const readDownload = (path: string): Promise<Uint8Array> =>
  readBytes(path, path, { limit: 2 ** 20 });

/** The roots that the user chose in place of the European ones, if any. */
export async function readAnchors(
  context: Context,
  { anchor: files = [], trustSpecimen }: VerifyFlags,
): Promise<Uint8Array[] | undefined> {
  const anchors: Uint8Array[] = await Promise.all(
    files.map((file) => readBytes(file, `the anchor ${file}`)),
  );
  if (!trustSpecimen) return files.length > 0 ? anchors : undefined;
  context.note('Trusting the SPECIMEN roots, under which anyone can sign.');
  const { specimenTachographRoots } = await import('@acr3901/simulator/specimens');
  return [...anchors, ...specimenTachographRoots()];
}

/** A file without its identification still gets its verdict. */
export function driverOf(content: Uint8Array): TachographHolder | undefined {
  try {
    return tachographHolder(content);
  } catch (error) {
    if (hasCode(error, 'PROTOCOL')) return undefined;
    throw error;
  }
}

export function verdictLines(
  { valid }: TachographVerification,
  driver?: TachographHolder,
): string[] {
  const name = [driver?.givenNames, driver?.surname].filter(Boolean).join(' ');
  return [
    ...(driver ? [`Driver: ${name}, card ${driver.documentNumber ?? 'without a number'}`] : []),
    ...(valid ? ['The certificates and signatures are valid, and no file is missing.'] : []),
  ];
}

export function throwIfInvalid(
  file: string,
  verification: TachographVerification,
  remedy?: string,
): void {
  if (verification.valid) return;
  throw new Acr3901Error(
    'VERIFY_FAILED',
    `${file} is not valid. ${tachographFaults(verification).join(' ')}`,
    { remedy },
  );
}

function parseDay(text: string): Date {
  // Noon, since a card is often valid from some hour of its first day.
  const date = new Date(`${text}T12:00:00Z`);
  if (date.toJSON()?.slice(0, 10) === text) return date;
  throw usageError(`--at takes a date such as 2030-05-06, not "${text}".`);
}

export async function verify(context: Context, file: string, flags: VerifyFlags): Promise<void> {
  const at = flags.at === undefined ? undefined : parseDay(flags.at);
  const content = await readDownload(file);
  const verification = verifyTachograph(content, {
    anchors: await readAnchors(context, flags),
    at,
  });
  const driver = driverOf(content);
  context.result({ file, driver, ...verification }, verdictLines(verification, driver));
  const hasExpired = [verification.generation1, verification.generation2].some(
    (check) => check?.reason === 'expired',
  );
  throwIfInvalid(
    file,
    verification,
    hasExpired && !at ? 'For an old file, give the day of its download with --at.' : undefined,
  );
}
