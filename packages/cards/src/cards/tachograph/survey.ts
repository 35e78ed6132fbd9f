// The start of a download: what card this is, its keys, and how large its files are.
import { Acr3901Error, type ApduChannel, hasCode } from '@acr3901/types';
import { trySelect } from '../../commands.js';
import { malformed } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { requireType } from '../../recognise.js';
import type { Application } from './application.js';
import { type Roots, signingKey } from './certificates.js';
import type { Tachograph } from './data.js';
import { kindOf, tachograph } from './driver.js';
import { nameOf, selectCommand } from './files.js';
import { type FileEntry, generation1, generation2, isVersion2, version2 } from './layout.js';

/** An application whose sizes are known. */
export interface Survey {
  application: Application;
  /** Every file, in the order of the download. */
  order: string[];
  left: FileEntry[];
}

const SIGNATURE_SIZES = [64, 96, 128, 132];

const idsOf = (files: FileEntry[]): string[] => files.map(({ id }) => id);

export function requireDriver(kind: Tachograph['cardKind']): void {
  if (kind === 'driver') return;
  const message = `This is a tachograph card of ${kind ? `the ${kind}` : 'an unknown'} kind.`;
  throw new Acr3901Error('UNSUPPORTED', message, {
    reason: 'not-a-driver-card',
    remedy: 'Only a driver card can be downloaded.',
  });
}

export async function requireDriverCard(card: ApduChannel): Promise<void> {
  const found = await requireType(card, tachograph);
  requireDriver(found.cardKind);
}

/** Other cards fail `work` in many ways. This says what the card is, not which file it lacks. */
export async function onDriverCard<Result>(
  card: ApduChannel,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (hasCode(error, 'PROTOCOL', 'CARD_STATUS')) await requireDriverCard(card);
    throw error;
  }
}

/** A file of counts, which an application never lacks. */
async function downloadCounts(application: Application, file: FileEntry): Promise<Uint8Array> {
  const check = (counts: Uint8Array): void => requireDriver(kindOf(counts[0]));
  const counts = await application.download(file, file.id === '0501' ? check : undefined);
  return counts ?? new Uint8Array();
}

/** The signature is r ‖ s, one byte shorter than the point in the signing certificate. */
function signatureSize(certificate: Uint8Array = new Uint8Array()): number {
  const file = nameOf('C101');
  const point = valueOfTag(unwrap(file, certificate, 0x7f21, 0x7f4e, 0x7f49), 0x86);
  const size = (point?.length ?? 0) - 1;
  if (!SIGNATURE_SIZES.includes(size)) throw malformed(file, 'it holds no key of a known size');
  return size;
}

/** Russia's domestic cards have the European application, with other certificates and signatures. */
async function refuseDomesticCard(card: ApduChannel): Promise<void> {
  if (!(await trySelect(card, selectCommand('C200')))) return;
  throw new Acr3901Error(
    'UNSUPPORTED',
    'This is a Russian domestic tachograph card, which signs in its own way.',
    {
      reason: 'national-card',
      remedy: 'Only a card with European certificates can be downloaded.',
    },
  );
}

export async function surveyFirst(
  card: ApduChannel,
  application: Application,
  roots: Roots,
): Promise<Survey> {
  const certificate = await application.download({ id: 'C100', size: 194, unsigned: true });
  if (!certificate) await refuseDomesticCard(card);
  await application.download({ id: 'C108', size: 194, unsigned: true });
  application.key = signingKey(1, application.contents, roots);
  const left = generation1(await downloadCounts(application, { id: '0501', size: 10 }));
  return { application, order: ['0501', 'C100', 'C108', ...idsOf(left)], left };
}

export async function surveySecond(application: Application, roots: Roots): Promise<Survey> {
  application.signatureSize = signatureSize(await application.downloadCertificate('C101', 3));
  application.key = signingKey(2, application.contents, roots);
  const counts = await downloadCounts(application, { id: '0501', shortId: 1, size: 17 });
  await application.downloadCertificate('C108', 4);
  await application.downloadCertificate('C109', 5);
  const left = generation2(counts);
  const order = ['0501', 'C101', 'C108', 'C109', ...idsOf(left)];
  if (!isVersion2(counts)) return { application, order, left };
  const more = await downloadCounts(application, { id: '0525', shortId: 22, size: 10 });
  const added = version2(counts, more);
  return { application, order: [...order, '0525', ...idsOf(added)], left: [...left, ...added] };
}
