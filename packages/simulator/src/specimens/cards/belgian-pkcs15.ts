// The PKCS #15 description of a Belgian card with RSA keys, from which OpenSC learns of them.
import { encodeUtf8 } from '@acr3901/codec';
import { bigEndian, join, type Part, tlv } from '../../bytes.js';
import { type File, file } from '../../iso/file-system.js';

export const PKCS15_NAME = 'A0 00 00 01 77 50 4B 43 53 2D 31 35';

const LABEL = encodeUtf8('BELPIC');
const PIN_ID = '04 01 01';
const PRIVATE = '03 02 06 C0';
const KEYS = [
  { label: 'Authentication', id: 2, usage: '0520', reference: '0082', certificate: '5038' },
  { label: 'Signature', id: 3, usage: '060040', reference: '0083', certificate: '5039' },
];

const path = (ids: string): Uint8Array => tlv(0x30, tlv(0x04, '3F00', ids));

/** Attributes common to all objects, those of its class, and those of its type. */
const object = (label: string, common: Part, ofClass: Part, ofType: Part): Uint8Array =>
  tlv(
    0x30,
    tlv(0x30, tlv(0x0c, encodeUtf8(label)), common),
    tlv(0x30, ofClass),
    tlv(0xa1, tlv(0x30, ofType)),
  );

/** EF.DIR, in the master file. */
export const applicationDirectory = (): File =>
  file(0x2f00, tlv(0x61, tlv(0x4f, PKCS15_NAME), tlv(0x50, LABEL), tlv(0x51, '3F00 DF00')));

/** The directories of objects, PINs, keys and certificates, and the token's description. */
export function pkcs15Files(chipNumber: string, bits: number): File[] {
  const directories = join(
    tlv(0xa0, path('DF00 5035')),
    tlv(0xa4, path('DF00 5037')),
    tlv(0xa8, path('DF00 5034')),
  );
  const token = tlv(0x30, '02 01 00', tlv(0x04, chipNumber), tlv(0x80, LABEL), '03 02 04 30');
  // In BCD, of at least 4 digits in 8 bytes, with the reference 01, padded with FF.
  const pinFormat = '03 02 02 0C  0A 01 00  02 01 04  02 01 08  80 01 01  04 01 FF';
  const keys = KEYS.map(({ label, id, usage, reference }) =>
    object(
      label,
      join(PRIVATE, PIN_ID),
      join(tlv(0x04, [id]), tlv(0x03, usage), '03 02 03 B8', tlv(0x02, reference)),
      join(path('DF00'), tlv(0x02, bigEndian(bits, 2))),
    ),
  );
  const certificates = KEYS.map(({ label, id, certificate }) =>
    object(label, '03 02 06 40', tlv(0x04, [id]), path(`DF00 ${certificate}`)),
  );
  return [
    file(0x5031, directories),
    file(0x5032, token),
    file(0x5034, object('Basic PIN', PRIVATE, PIN_ID, join(pinFormat, path('')))),
    file(0x5035, join(...keys)),
    file(0x5037, join(...certificates)),
  ];
}
