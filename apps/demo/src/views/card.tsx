import { CARD_TYPES, type CardData, describeCard } from '@acr3901/cards';
import type { VNode } from 'preact';
import { count } from '../format.js';
import type { CardTool } from '../model/card-tool.js';
import type { Tools } from '../model/tools.js';
import { CardFace } from './card-face.js';
import { Empty, Fact, Outcome } from './parts.js';

interface Props {
  tools: Tools;
  show(tab: 'ATR' | 'APDU' | 'Memory'): void;
}

function Working({ tool, verb }: { tool: CardTool; verb: string }): VNode {
  const { done = 0, total } = tool.task.progress.value ?? {};
  return (
    <div class="working">
      <progress aria-label={verb} value={total && done} max={total} />
      <span class="hint">
        {verb}… {total ? `${Math.floor((100 * done) / total)}%` : done > 0 && count(done, 'byte')}
      </span>
      <button type="button" class="small" onClick={() => tool.task.cancel()}>
        Cancel
      </button>
    </div>
  );
}

function Known({ tool, data }: { tool: CardTool; data: CardData }): VNode {
  const description = describeCard(data);
  const busy = tool.task.busy.value;
  return (
    <div class="reading" translate={false}>
      <div class="stage" tabIndex={-1}>
        <CardFace data={data} description={description} />
        {data.type === 'tachograph' && (
          <button
            type="button"
            class="primary"
            disabled={busy}
            onClick={() => tool.download(`${data.documentNumber ?? 'card'}.DDD`)}
          >
            Download the .DDD file
          </button>
        )}
        {busy && <Working tool={tool} verb="Downloading" />}
        <Outcome task={tool.task} />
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

export function CardView({ tools: { card: tool, session }, show }: Props): VNode {
  const [reading, busy, presence] = [
    tool.reading.value,
    tool.task.busy.value,
    session.presence.value,
  ];
  const button = (text: string, onClick: () => void): VNode => (
    <button type="button" onClick={onClick}>
      {text}
    </button>
  );
  if (reading?.kind === 'known') return <Known tool={tool} data={reading.data} />;
  if (reading?.kind === 'memory') {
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
      <Outcome task={tool.task} />
      {busy ? <Working tool={tool} verb="Reading" /> : idle}
    </div>
  );
}
