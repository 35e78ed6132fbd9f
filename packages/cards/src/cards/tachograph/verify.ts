import { Acr3901Error } from '@acr3901/types';
import { type Blocks, type Generation, parseDownload } from './blocks.js';
import {
  type Certificate,
  findChains,
  isSignedBy,
  issuerOf,
  parseRoots,
  type Roots,
  signingKey,
} from './certificates.js';
import { isVersion2 } from './layout.js';

/** What to judge a download by. */
export interface VerifyTachographOptions {
  /** Roots of either generation, in place of the European ones. */
  anchors?: readonly Uint8Array[];
  /** When the certificates must be valid: the time of the download. Now by default. */
  at?: Date;
}

/** The verdict on one generation's part of a download. */
export interface TachographCheck {
  /** Whether the card's key is that of a driver card, certified by a state under a trusted root. */
  chain: boolean;
  /** Why `chain` is false. `expired` also means not yet valid. */
  reason?: 'unknown-issuer' | 'bad-signature' | 'expired' | 'wrong-role' | 'missing';
  /** Each data file by its id, such as `0504`, checked with the card's key even if `chain` is false. */
  files: Record<string, 'valid' | 'invalid' | 'unsigned'>;
  /** The ids of the required files that are not there. */
  missing: string[];
}

/** The verdict on a download. A generation of which it has no block is left out. */
export interface TachographVerification {
  /** It has generation 1, and in each generation the chain holds and every file is there and valid. */
  valid: boolean;
  generation1?: TachographCheck;
  generation2?: TachographCheck;
}

const COMMON = ['C108', '0501', '0520', '0502', '0503', '0504', '0505', '0506', '0508', '0522'];
const REQUIRED = { 1: ['C100', ...COMMON], 2: ['C101', ...COMMON, '0523', '0524'] };
const VERSION_2 = ['0525', '0526', '0527', '0528', '0529', '0530'];
const LAST_DOWNLOAD = '050E';

/** The authorisations of a root, a state and a driver card's signing key. */
const ROLES = {
  1: [undefined, 'FF544143484F00', 'FF544143484F01'],
  2: ['FF534D5244540D', 'FF534D5244540E', 'FF534D52445411'],
};

function chainFault(
  generation: Generation,
  files: Blocks['data'],
  roots: Roots,
  seconds: number,
): TachographCheck['reason'] {
  const state = files.get('C108');
  if (!state || !files.has(REQUIRED[generation][0])) return 'missing';
  const intact = findChains(generation, files, roots);
  if (intact.length === 0) {
    const issuer = issuerOf(generation, state);
    return roots[generation].some(({ holder }) => holder === issuer)
      ? 'bad-signature'
      : 'unknown-issuer';
  }
  const hasRole = ({ authorisation }: Certificate, i: number): boolean =>
    authorisation === ROLES[generation][i];
  const isCurrent = ({ start, end }: Certificate): boolean => start <= seconds && seconds <= end;
  const fit = intact.filter((chain) => chain.every(hasRole));
  if (fit.length === 0) return 'wrong-role';
  return fit.some((chain) => chain.every(isCurrent)) ? undefined : 'expired';
}

function check(
  generation: Generation,
  { data, signatures }: Blocks,
  roots: Roots,
  seconds: number,
): TachographCheck | undefined {
  if (data.size + signatures.size === 0) return undefined;
  const key = signingKey(generation, data, roots);
  const files: TachographCheck['files'] = {};
  for (const [id, content] of data) {
    if (!id.startsWith('05') || id === LAST_DOWNLOAD) continue;
    const signature = signatures.get(id);
    if (!signature) files[id] = 'unsigned';
    else files[id] = key && isSignedBy(key, content, signature) ? 'valid' : 'invalid';
  }
  const hasVersion2 = generation === 2 && isVersion2(data.get('0501') ?? new Uint8Array());
  const missing = [...REQUIRED[generation], ...(hasVersion2 ? VERSION_2 : [])].filter(
    (id) => !data.has(id),
  );
  const reason = chainFault(generation, data, roots, seconds);
  return { chain: !reason, ...(reason && { reason }), files, missing };
}

const passes = ({ chain, files, missing }: TachographCheck): boolean =>
  chain && missing.length === 0 && Object.values(files).every((file) => file === 'valid');

/**
 * Checks a driver card's .DDD file of either generation: its certificates, each file's signature,
 * and that nothing is missing. It needs no card. Revocation is not checked.
 * @throws `PROTOCOL` if the file is cut off, has a block twice, or is no card's download.
 * @example const { valid } = verifyTachograph(await readFile('driver.ddd'));
 */
export function verifyTachograph(
  ddd: Uint8Array,
  { anchors, at = new Date() }: VerifyTachographOptions = {},
): TachographVerification {
  const seconds = Math.floor(at?.getTime?.() / 1000);
  if (Number.isNaN(seconds)) throw new Acr3901Error('INVALID_ARGUMENT', 'at must be a valid Date.');
  const roots = parseRoots(anchors);
  const blocks = parseDownload(ddd);
  const generation1 = check(1, blocks[1], roots, seconds);
  const generation2 = check(2, blocks[2], roots, seconds);
  return {
    valid: !!generation1 && passes(generation1) && (!generation2 || passes(generation2)),
    ...(generation1 && { generation1 }),
    ...(generation2 && { generation2 }),
  };
}
