import { encodeUtf8 } from '@acr3901/codec';
import { sha256 } from '@noble/hashes/sha2.js';
import { bigEndian, tlv } from '../../bytes.js';
import type { Day } from '../../validator.js';
import { type EcKey, RSA_EXPONENT, type RsaKey, rsaKey } from './keys.js';

/** The content of the key usage extension's bit string. */
const KEY_USAGE = { sign: '0780', commit: '06C0', decrypt: '0520', agree: '0308' };

export interface Certified {
  key: RsaKey | EcKey;
  commonName: string;
  expiry: Day;
  usage: keyof typeof KEY_USAGE;
}

const SHA256_WITH_RSA = '30 0D 06 09 2A864886F70D01010B 05 00';
const VALID_FROM: Day = { year: '2000', month: '01', day: '01' };

function name(commonName: string): Uint8Array {
  const attribute = (oid: string, text: string): Uint8Array =>
    tlv(0x31, tlv(0x30, tlv(0x06, oid), tlv(0x0c, encodeUtf8(text))));
  return tlv(0x30, attribute('55040A', 'SPECIMEN'), commonName && attribute('550403', commonName));
}

function time({ year, month, day }: Day, clock: string): Uint8Array {
  const text = `${year}${month}${day}${clock}Z`;
  return Number(year) < 2050 ? tlv(0x17, encodeUtf8(text.slice(2))) : tlv(0x18, encodeUtf8(text));
}

function publicKeyInfo(key: RsaKey | EcKey): Uint8Array {
  if ('point' in key) {
    const algorithm = tlv(0x30, tlv(0x06, '2A8648CE3D0201'), tlv(0x06, key.oid));
    return tlv(0x30, algorithm, tlv(0x03, '00', key.point()));
  }
  const numbers = tlv(0x30, tlv(0x02, '00', key.modulus), tlv(0x02, bigEndian(RSA_EXPONENT, 3)));
  return tlv(0x30, tlv(0x30, tlv(0x06, '2A864886F70D010101'), '0500'), tlv(0x03, '00', numbers));
}

/** An X.509 certificate from the specimens' own authority, in DER. */
export function certificate({ key, commonName, expiry, usage }: Certified): Uint8Array {
  const keyInfo = publicKeyInfo(key);
  const keyUsage = tlv(0x30, tlv(0x06, '551D0F'), '0101FF', tlv(0x04, tlv(0x03, KEY_USAGE[usage])));
  const body = tlv(
    0x30,
    tlv(0xa0, '020102'),
    tlv(0x02, '01', sha256(keyInfo).subarray(0, 7)),
    SHA256_WITH_RSA,
    name('SPECIMEN authority'),
    tlv(0x30, time(VALID_FROM, '000000'), time(expiry, '235959')),
    name(commonName),
    keyInfo,
    tlv(0xa3, tlv(0x30, keyUsage)),
  );
  return tlv(0x30, body, SHA256_WITH_RSA, tlv(0x03, '00', rsaKey(2048, 5).sign('SHA-256', body)));
}
