import { concatBytes, fromHex } from '@acr3901/codec';

/** The start of each hash's DigestInfo, by the length of its digest. */
const DIGEST_INFO: Record<number, string> = {
  20: '3021300906052B0E03021A05000414',
  32: '3031300D060960864801650304020105000420',
  48: '3041300D060960864801650304020205000430',
  64: '3051300D060960864801650304020305000440',
};

/** A SHA-1 or SHA-2 digest, padded for a PKCS #1 v1.5 signature of `size` bytes. */
export function padDigest(digest: Uint8Array, size: number): Uint8Array {
  const tail = concatBytes([0], fromHex(DIGEST_INFO[digest.length]), digest);
  return concatBytes([0, 1], new Uint8Array(size - tail.length - 2).fill(0xff), tail);
}
