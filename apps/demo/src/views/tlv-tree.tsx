import { parseTlv, type Tlv } from '@acr3901/iso7816';
import type { VNode } from 'preact';
import { asText, count, hexNumber, isPrintable, spaced } from '../format.js';

/** Application tags mean the same everywhere. */
const NAMES: Record<number, string> = {
  0x4f: 'Application identifier',
  0x50: 'Application label',
  0x53: 'Discretionary data',
  0x61: 'Application template',
  0x62: 'File control parameters',
  0x64: 'File management data',
  0x6f: 'File control information',
  0x5f20: 'Cardholder name',
  0x5f24: 'Expiry date',
  0x5f2d: 'Language',
  0x5f50: 'URL',
  0x7f49: 'Public key',
};
/** These hold only inside file control data. */
const FILE_CONTROL: Record<number, string> = {
  0x80: 'File size',
  0x81: 'Total size',
  0x82: 'File descriptor',
  0x83: 'File identifier',
  0x84: 'DF name',
  0x88: 'Short file identifier',
  0x8a: 'Life cycle status',
  0xa5: 'Proprietary data',
};

/** The objects in `data`, or none if it is not BER-TLV. */
export function tlvIn(data: Uint8Array): Tlv[] {
  try {
    return parseTlv(data);
  } catch {
    return [];
  }
}

export function TlvTree({ objects, parent }: { objects: Tlv[]; parent?: number }): VNode {
  const names = parent === 0x62 || parent === 0x6f ? { ...NAMES, ...FILE_CONTROL } : NAMES;
  const item = ({ tag, value, children }: Tlv): VNode => {
    const head = (
      <>
        <span class="tag mono hue-violet">{hexNumber(tag)}</span>
        {names[tag] && <span>{names[tag]}</span>}
        <span class="hint">{count(value.length, 'byte')}</span>
      </>
    );
    return children ? (
      <li>
        <details open>
          <summary>{head}</summary>
          <TlvTree objects={children} parent={tag} />
        </details>
      </li>
    ) : (
      <li class="leaf">
        {head}
        <span class="mono">{spaced(value)}</span>
        {value.length > 1 && value.every(isPrintable) && <q>{asText(value)}</q>}
      </li>
    );
  };
  return <ul class="tlv">{objects.map(item)}</ul>;
}
