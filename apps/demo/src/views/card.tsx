import { CARD_TYPES, type CardData, describeCard } from '@acr3901/cards';
import type { VNode } from 'preact';
import { count } from '../format.js';
import type { CardTool } from '../model/card-tool.js';
import type { Session } from '../model/session.js';
import { useStore } from '../model/store.js';
import { CardFace } from './card-face.js';
import { Empty, Fact, Notice } from './parts.js';

interface Props {
  tool: CardTool;
  session: Session;
  show(tab: 'ATR' | 'APDU' | 'Memory'): void;
}

function Working({ tool, verb }: { tool: CardTool; verb: string }): VNode {
  const { done = 0, total } = tool.progress ?? {};
  return (
    <div class="working">
      <progress aria-label={verb} value={total && done} max={total} />
      <span class="hint">
        {verb}… {total ? `${Math.floor((100 * done) / total)}%` : done > 0 && count(done, 'byte')}
      </span>
      <button type="button" class="small" onClick={() => tool.cancel()}>
        Cancel
      </button>
    </div>
  );
}

function Known({ tool, data }: { tool: CardTool; data: CardData }): VNode {
  const description = describeCard(data);
  const { busy, message } = tool;
  return (
    <div class="reading" translate={false}>
      <div class="stage" tabIndex={-1}>
        <CardFace data={data} description={description} />
        {busy && <Working tool={tool} verb="Downloading" />}
        {!busy && data.type === 'tachograph' && (
          <button
            type="button"
            class="primary"
            onClick={() => tool.download(`${data.documentNumber ?? 'card'}.DDD`)}
          >
            Download the .DDD file
          </button>
        )}
        {message && <Notice tone={message.tone}>{message.text}</Notice>}
      </div>
      <dl class="details">
        {description.fields.map(({ key, label, value }) => (
          <Fact key={key} name={label} wide={value.length > 24}>
            <bdi>{value}</bdi>
          </Fact>
        ))}
      </dl>
      <p class="footnote">Read without a PIN. This page sends and stores nothing about the card.</p>
    </div>
  );
}

export function CardView({ tool, session, show }: Props): VNode {
  const { reading, busy, message } = useStore(tool);
  const { presence } = useStore(session);
  const button = (text: string, onClick: () => void): VNode => (
    <button type="button" onClick={onClick}>
      {text}
    </button>
  );
  if (reading?.is === 'known') return <Known tool={tool} data={reading.data} />;
  if (reading?.is === 'memory') {
    return (
      <Empty title="A memory card" actions={button('Open the memory editor', () => show('Memory'))}>
        It holds plain bytes, with no fields to show.
      </Empty>
    );
  }
  if (reading) {
    const actions = [
      button('Explain its ATR', () => show('ATR')),
      button('Send it APDUs', () => show('APDU')),
    ];
    return (
      <Empty title="The card answers, but is of no type that this page knows" actions={actions}>
        It reads these: {CARD_TYPES.map((type) => describeCard({ type }).title).join(', ')}.
      </Empty>
    );
  }
  const idle = presence === 'absent' ? undefined : button('Read the card', () => tool.read());
  return (
    <div class="stage" tabIndex={-1}>
      <div class="face blank">
        <i class="chip" />
        {presence === 'absent' && <h3>Insert a card</h3>}
      </div>
      {message && <Notice tone={message.tone}>{message.text}</Notice>}
      {busy ? <Working tool={tool} verb="Reading" /> : idle}
    </div>
  );
}
