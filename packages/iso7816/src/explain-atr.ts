import { toBytes, toHex, xorChecksum } from '@acr3901/codec';
import { DI, FI, type InterfaceByte, readInterfaceBytes } from './atr.js';

/** One byte of an ATR, or a run of them, in words. */
export interface AtrField {
  offset: number;
  bytes: Uint8Array;
  name: string;
  meaning: string;
}

const MAX_CLOCK_MHZ = [4, 5, 6, 8, 12, 16, 20, 0, 0, 5, 7.5, 10, 15, 20];
const CLOCK_STOP = ['not supported', 'in the low state', 'in the high state', 'in either state'];

function announced(indicator: number, group: number): string {
  const names = [...'ABCD'].filter((_, i) => indicator & (0x10 << i)).map((x) => `T${x}${group}`);
  return names.length > 0 ? `next: ${names.join(', ')}` : 'no more interface bytes';
}

function explainInterfaceByte({ name, role, value }: InterfaceByte, repeated: boolean): string {
  const [high, low] = [value >> 4, value & 15];
  if (name.startsWith('TD')) {
    const subject = low === 15 ? 'Global bytes (T=15)' : `Protocol T=${low}`;
    return `${subject}; ${announced(value, Number(name.slice(2)) + 1)}`;
  }
  switch (repeated ? '' : role) {
    case 'TA1': {
      const fi = FI[high]
        ? `Fi ${FI[high]}, clock up to ${MAX_CLOCK_MHZ[high]} MHz`
        : 'Reserved Fi';
      return `${fi}; ${DI[low] ? `Di ${DI[low]}` : 'reserved Di'}`;
    }
    case 'TB1':
    case 'TB2':
      return 'Programming voltage (obsolete)';
    case 'TC1':
      return value === 0xff ? 'Shortest guard time' : `Extra guard time ${value} etu`;
    case 'TA2':
      return [
        `Specific mode: T=${low} only`,
        value & 0x10 ? 'implicit parameters' : 'parameters from the ATR',
        value & 0x80 ? 'cannot change mode' : 'can change mode',
      ].join(', ');
    case 'TC2':
      return value ? `T=0 waiting time integer ${value}` : 'Reserved T=0 waiting time integer';
    case 'TA/1':
      return value % 255 ? `T=1 blocks of up to ${value} bytes (IFSC)` : 'Reserved IFSC';
    case 'TB/1':
      return `T=1 waiting times: BWI ${high}${high > 9 ? ' (reserved)' : ''}, CWI ${low}`;
    case 'TC/1':
      return `T=1 blocks end in ${value & 1 ? 'a CRC' : 'an LRC'}`;
    case 'TA/15': {
      const volts = ['5 V', '3 V', '1.8 V'].filter((_, i) => value & (1 << i));
      return `Supply ${volts.join(', ') || 'not stated'}; clock stop ${CLOCK_STOP[value >> 6]}`;
    }
    case 'TB/15':
      return value ? 'Contact C6 has a special use' : 'Contact C6 is not used';
    default:
      return 'No standard meaning';
  }
}

function explainHistorical(bytes: Uint8Array): string {
  const text = Array.from(bytes, (b) => (b >= 0x20 && b < 0x7f ? String.fromCharCode(b) : '.'));
  const format = bytes[0] === 0x80 || bytes[0] === 0x00 ? 'Compact TLV' : "The maker's own format";
  return `${format}; as text "${text.join('')}"`;
}

/** Every byte of an ATR in words, in order. `parseAtr` lists what is wrong with it. */
export function explainAtr(bytes: Uint8Array | string): AtrField[] {
  const atr = toBytes(bytes);
  const { found, named, end } = readInterfaceBytes(atr);
  const fields: AtrField[] = [];
  let offset = 0;
  const add = (length: number, name: string, meaning: string): void => {
    const part = atr.slice(offset, offset + length);
    if (part.length > 0) fields.push({ offset, bytes: part, name, meaning });
    offset += part.length;
  };

  const convention = { 0x3b: 'Direct convention', 0x3f: 'Inverse convention' }[atr[0]];
  const count = atr[1] & 15;
  add(1, 'TS', convention ?? 'Not a valid first byte');
  add(1, 'T0', `${count} historical byte${count === 1 ? '' : 's'}; ${announced(atr[1], 1)}`);
  const roles = new Set<string>();
  for (const byte of found) {
    add(1, byte.name, explainInterfaceByte(byte, roles.has(byte.role)));
    roles.add(byte.role);
  }
  add(count, 'Historical', explainHistorical(atr.subarray(end, end + count)));
  if (named.some((protocol) => protocol > 0)) {
    const due = xorChecksum(atr.subarray(1, offset));
    add(
      1,
      'TCK',
      `Checksum: ${atr[offset] === due ? 'correct' : `wrong, should be ${toHex([due])}`}`,
    );
  }
  add(atr.length, 'Surplus', 'Beyond the announced end');
  return fields;
}
