import { parseCertificate } from '@acr3901/pki';
import type { ApduChannel } from '@acr3901/types';
import {
  type Check,
  type Checks,
  chainFailure,
  failed,
  passed,
  unavailable,
  type VerifyContext,
} from '../../verifying/checks.js';
import type { EstonianId } from './data.js';
import { estonianId } from './driver.js';
import { findChip, readCertificate } from './sign.js';

function checkHolder(certificate: Uint8Array, data: EstonianId): Check {
  const { surname, givenName, serialNumber } = parseCertificate(certificate).subject;
  const isSame =
    surname === data.surname &&
    givenName === data.givenNames &&
    serialNumber === `PNOEE-${data.personalNumber}`;
  return isSame ? passed('certified-holder') : failed('altered-identity');
}

/** Goes on from the probe. The files are not signed, so they are compared with the holder's certificate. */
export async function verifyEstonianId(
  card: ApduChannel,
  context: VerifyContext,
  personalNumber: string,
): Promise<Checks & { data: EstonianId }> {
  const data = await estonianId.read(card, personalNumber, context);
  const certificate = await readCertificate(card, await findChip(card), 'authenticate');
  const issuer = certificate
    ? (chainFailure(certificate, 'authenticate', context) ?? checkHolder(certificate, data))
    : failed('missing-file');
  return { data, issuer, chip: unavailable('needs-pin') };
}
