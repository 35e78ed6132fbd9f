import { decodeText } from '@acr3901/ccid';
import type { GattLink } from '@acr3901/types';

/** `ACR3901U-S1-001234` is the name of the reader whose serial number is `RR305-001234`. */
const IN_NAME = /^ACR3901\S*-(\d{6})$/i;
const IN_SERIAL = /-(\d{6})$/;

/** What identifies a reader for good. A link's id may be new each time that a browser starts. */
export async function serialOf(link: GattLink): Promise<string | undefined> {
  const inName = IN_NAME.exec(link.name ?? '');
  if (inName) return inName[1];
  const serial = await link.read('serial').then(decodeText, () => '');
  return IN_SERIAL.exec(serial)?.[1] ?? (serial || undefined);
}
