import { type ChainFailure, type Role, verifyChain } from '@acr3901/pki';
import type { ReadOptions } from '../card-driver.js';

/**
 * Why a check came out as it did. `describeChecks` puts each in words.
 * - Passed: `signed-data`, `certified-holder` (the name and personal number alone), `holds-key`.
 * - Failed: a `ChainFailure` of the issuer's certificate; `altered-identity`, `altered-address`,
 *   `altered-photo`, `missing-file`; for the chip, `wrong-key` or `issuer-failed`.
 * - Unavailable: `no-proof`, `needs-pin`, `skipped`.
 */
export type CheckReason =
  | 'signed-data'
  | 'certified-holder'
  | 'holds-key'
  | ChainFailure
  | 'altered-identity'
  | 'altered-address'
  | 'altered-photo'
  | 'missing-file'
  | 'wrong-key'
  | 'issuer-failed'
  | 'no-proof'
  | 'needs-pin'
  | 'skipped';

/** One answer. Only `'passed'` proves anything: a forged card can make a check `'unavailable'`. */
export interface Check {
  result: 'passed' | 'failed' | 'unavailable';
  reason: CheckReason;
}

/** What was proved of a card. Revocation is not checked, so a stolen card passes both. */
export interface Checks {
  /** Whether a trusted issuer signed the data. */
  issuer: Check;
  /** Whether the chip is the one that was issued. It passes only if `issuer` did. */
  chip: Check;
}

/** What a card's own checks are given. */
export interface VerifyContext extends ReadOptions {
  anchors: readonly Uint8Array[];
  at?: Date;
  challenge: Uint8Array | boolean;
}

export const passed = (reason: CheckReason): Check => ({ result: 'passed', reason });
export const failed = (reason: CheckReason): Check => ({ result: 'failed', reason });
export const unavailable = (reason: CheckReason): Check => ({ result: 'unavailable', reason });

/** The failure of a certificate that an anchor must have issued for `role`, if there is one. */
export function chainFailure(
  certificate: Uint8Array,
  role: Role,
  { anchors, at }: VerifyContext,
): Check | undefined {
  const { reason } = verifyChain({ certificates: [certificate], anchors, role, at });
  return reason && failed(reason);
}
