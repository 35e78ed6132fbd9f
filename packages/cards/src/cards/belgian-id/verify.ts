import { concatBytes, equalBytes, randomBytes } from '@acr3901/codec';
import { transmit } from '@acr3901/iso7816';
import {
  digestOf,
  type HashName,
  parseCertificate,
  parsePublicKey,
  verifySignature,
} from '@acr3901/pki';
import type { ApduChannel } from '@acr3901/types';
import { fileStatusError } from '../../commands.js';
import { isFault, OK } from '../../status.js';
import {
  type Check,
  type Checks,
  chainFailure,
  failed,
  passed,
  unavailable,
  type VerifyContext,
} from '../../verifying/checks.js';
import type { BelgianId } from './data.js';
import {
  type BelgianFile,
  type BelgianFiles,
  IDENTITY,
  parseFiles,
  readFiles,
  readIfPresent,
  splitValues,
  withoutPadding,
} from './driver.js';
import { readCertificate } from './sign.js';

export const CHALLENGE_BYTES = 48;

const IDENTITY_SIGNATURE: BelgianFile = { name: 'identity signature (4032)', path: 'DF01 4032' };
const ADDRESS_SIGNATURE: BelgianFile = { name: 'address signature (4034)', path: 'DF01 4034' };
const REGISTER: BelgianFile = { name: "register's certificate (503C)", path: 'DF00 503C' };
const BASIC_KEY: BelgianFile = { name: "chip's public key (4040)", path: 'DF01 4040' };

/** Tags of the identity file. */
const PHOTO_HASH = 0x11;
const BASIC_KEY_HASH = 0x1a;

const HASHES_BY_LENGTH: Record<number, HashName> = { 20: 'SHA-1', 32: 'SHA-256', 48: 'SHA-384' };
/** After 5,000 proofs the chip wants to see its PIN. */
const NEEDS_PIN = [0x6982, 0x6985];

function hasHash(data: Uint8Array, digest: Uint8Array = new Uint8Array()): boolean {
  const hash = HASHES_BY_LENGTH[digest.length];
  return hash !== undefined && equalBytes(digestOf({ data, hash }), digest);
}

/** A signature file does not name its hash, and may end in zeros. */
function isSigned(certificate: Uint8Array, data: Uint8Array, file: Uint8Array): boolean {
  const publicKey = parsePublicKey(parseCertificate(certificate).publicKey);
  const isRsa = publicKey.kind === 'rsa';
  const signature = file.subarray(0, isRsa ? publicKey.modulus.length : file[1] + 2);
  const hashes: HashName[] = isRsa ? ['SHA-256', 'SHA-1'] : ['SHA-384'];
  return hashes.some((hash) => verifySignature({ publicKey, data, hash, signature }));
}

async function checkIssuer(
  card: ApduChannel,
  { identity, address, photo }: BelgianFiles,
  context: VerifyContext,
): Promise<Check> {
  const identitySignature = await readIfPresent(card, IDENTITY_SIGNATURE);
  const addressSignature = await readIfPresent(card, ADDRESS_SIGNATURE);
  const register = await readCertificate(card, REGISTER);
  if (!identitySignature || !address || !addressSignature || !register || (context.photo && !photo))
    return failed('missing-file');
  const failure = chainFailure(register, 'register', context);
  if (failure) return failure;
  if (!isSigned(register, identity, identitySignature)) return failed('altered-identity');
  const signedAddress = concatBytes(withoutPadding(address), identitySignature);
  if (!isSigned(register, signedAddress, addressSignature)) return failed('altered-address');
  if (photo && !hasHash(photo, splitValues(IDENTITY, identity).get(PHOTO_HASH)))
    return failed('altered-photo');
  return passed('signed-data');
}

/** Has the chip sign a challenge with the key whose hash the register signed. */
async function proveChip(
  card: ApduChannel,
  keyHash: Uint8Array,
  challenge: Uint8Array,
): Promise<Check> {
  const publicKey = await readIfPresent(card, BASIC_KEY);
  if (!publicKey) return failed('missing-file');
  if (!hasHash(publicKey, keyHash)) return failed('wrong-key');
  const data = concatBytes([0x94, CHALLENGE_BYTES], challenge);
  const command = { cla: 0, ins: 0x88, p1: 2, p2: 0x81, data };
  const { data: signature, sw, failedCommand } = await transmit(card, command);
  if (failedCommand || isFault(sw))
    throw fileStatusError(failedCommand ?? 'INTERNAL AUTHENTICATE', "chip's key", sw);
  if (NEEDS_PIN.includes(sw)) return unavailable('needs-pin');
  const proof = { publicKey, digest: challenge, signature };
  const isProven = sw === OK && verifySignature({ ...proof, hash: 'SHA-384', format: 'raw' });
  return isProven ? passed('holds-key') : failed('wrong-key');
}

async function checkChip(
  card: ApduChannel,
  identity: Uint8Array,
  issuer: Check,
  challenge: Uint8Array | boolean,
): Promise<Check> {
  const keyHash = splitValues(IDENTITY, identity).get(BASIC_KEY_HASH);
  if (!keyHash?.length) return unavailable('no-proof');
  if (challenge === false) return unavailable('skipped');
  if (issuer.result !== 'passed') return failed('issuer-failed');
  return proveChip(card, keyHash, challenge === true ? randomBytes(CHALLENGE_BYTES) : challenge);
}

/** Goes on from the probe, which gave the identity file. */
export async function verifyBelgianId(
  card: ApduChannel,
  context: VerifyContext,
  identity: Uint8Array,
): Promise<Checks & { data: BelgianId }> {
  const files = await readFiles(card, identity, context);
  const data = parseFiles(files, context);
  const issuer = await checkIssuer(card, files, context);
  return { data, issuer, chip: await checkChip(card, identity, issuer, context.challenge) };
}
