import { hexNumber, isPrintableAscii, toAscii } from '@acr3901/codec';
import type { NamedTlv } from '@acr3901/iso7816';
import type { VNode } from 'preact';
import { count, spaced } from '../format.js';

export function TlvTree({ objects }: { objects: NamedTlv[] }): VNode {
  const item = ({ tag, name, value, children }: NamedTlv): VNode => {
    const head = (
      <>
        <span class="tag mono hue-violet">{hexNumber(tag)}</span>
        {name && <span>{name}</span>}
        <span class="hint">{count(value.length, 'byte')}</span>
      </>
    );
    return children ? (
      <li>
        <details open>
          <summary>{head}</summary>
          <TlvTree objects={children} />
        </details>
      </li>
    ) : (
      <li class="leaf">
        {head}
        <span class="mono">{spaced(value)}</span>
        {value.length > 1 && value.every(isPrintableAscii) && <q>{toAscii(value)}</q>}
      </li>
    );
  };
  return <ul class="tlv">{objects.map(item)}</ul>;
}
