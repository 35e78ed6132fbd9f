import { parseHexLine } from '@acr3901/iso7816/script';

export const readHexLine = (source: string, line: number, text: string): Uint8Array =>
  parseHexLine(text, { source, line });
