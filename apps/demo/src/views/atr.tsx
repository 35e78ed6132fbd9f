import { explainAtr, parseAtr } from '@acr3901/iso7816';
import { suggestModels } from '@acr3901/memory-cards';
import type { Card } from '@acr3901/reader';
import type { VNode } from 'preact';
import { spaced } from '../format.js';
import type { Session } from '../model/session.js';
import { Empty, Fact, Notice } from './parts.js';

function hueOf(name: string): string {
  if (/^T[A-D]\d/.test(name)) return 'hue-green';
  return { TS: 'hue-blue', T0: 'hue-blue', Historical: 'hue-violet' }[name] ?? 'hue-amber';
}

function Summary({ card }: { card: Card }): VNode {
  const models = suggestModels(card.atr);
  if (models.length > 0) {
    return <Notice tone="plain">This looks like a memory card: {models.join(', ')}.</Notice>;
  }
  const { convention, protocols, fi, di, ifsc, problems } = parseAtr(card.atr);
  return (
    <>
      <dl class="tiles">
        <Fact name="Protocols offered">{protocols.map((t) => `T=${t}`).join(', ')}</Fact>
        <Fact name="In use">{card.protocol === undefined ? undefined : `T=${card.protocol}`}</Fact>
        <Fact name="Fi / Di">{`${fi} / ${di}`}</Fact>
        <Fact name="Convention">{convention === 'direct' ? 'Direct' : 'Inverse'}</Fact>
        {protocols.includes(1) && <Fact name="IFSC">{`${ifsc} bytes`}</Fact>}
      </dl>
      {problems.map(({ message }) => (
        <Notice key={message} tone="warning">
          {message}
        </Notice>
      ))}
    </>
  );
}

export function AtrView({ session }: { session: Session }): VNode {
  const card = session.card.value;
  if (!card) {
    return (
      <Empty title={session.presence.value === 'absent' ? 'No card' : 'The card is not powered'}>
        Once a card is in and powered, its answer to reset is explained here, byte by byte.
      </Empty>
    );
  }
  if (card.atr.length === 0) {
    return (
      <Empty title="The card gave no ATR">
        Some memory cards are mute at power-on: try the Memory tab. Otherwise check that the card is
        the right way up.
      </Empty>
    );
  }
  const fields = explainAtr(card.atr);
  return (
    <>
      <p class="atr mono">
        {fields.map(({ offset, bytes, name }) => (
          <span key={offset} class={hueOf(name)} title={name}>
            {`${spaced(bytes)} `}
          </span>
        ))}
      </p>
      <Summary card={card} />
      <table class="atr-fields">
        <thead>
          <tr>
            <th scope="col">Field</th>
            <th scope="col">Bytes</th>
            <th scope="col">Meaning</th>
          </tr>
        </thead>
        <tbody>
          {fields.map(({ offset, bytes, name, meaning }) => (
            <tr key={offset}>
              <th scope="row">
                <span class={`tag ${hueOf(name)}`}>{name}</span>
              </th>
              <td class="mono">{spaced(bytes)}</td>
              <td>{meaning}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
