import type { TachographCheck, TachographVerification } from './verify.js';

const CHAIN_FAULTS = {
  'unknown-issuer': "the card's certificates lead to no trusted root",
  'bad-signature': 'a certificate is damaged or forged',
  expired: 'a certificate has expired, or is not yet valid',
  'wrong-role': "the certificates are not a state's and a driver card's",
  missing: "the card's certificates are incomplete",
};

function faultsOf({ reason, files, missing }: TachographCheck, isFirst: boolean): string[] {
  const listed = (fault: string, ids: string[]): string[] =>
    ids.length > 0 ? [`${fault}: ${ids.join(', ')}`] : [];
  const that = (are: string): string[] => Object.keys(files).filter((id) => files[id] === are);
  // In generation 1 the card's key comes out of the chain.
  const hasKey = !isFirst || !reason || reason === 'expired' || reason === 'wrong-role';
  return [
    ...(reason ? [CHAIN_FAULTS[reason]] : []),
    ...(hasKey
      ? listed('files that do not match their signatures', that('invalid'))
      : ['so no file can be checked']),
    ...listed('files without a signature', that('unsigned')),
    ...listed('missing files', missing),
  ];
}

/** What is wrong with a download, as a sentence for each generation. A valid one gives none. */
export function tachographFaults({ generation1, generation2 }: TachographVerification): string[] {
  return [
    generation1 ? faultsOf(generation1, true) : ['it is missing'],
    generation2 ? faultsOf(generation2, false) : [],
  ].flatMap((faults, i) =>
    faults.length > 0 ? [`Generation ${i + 1}: ${faults.join('; ')}.`] : [],
  );
}
