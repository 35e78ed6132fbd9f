import {
  CARD_TYPES,
  type CardData,
  type CardField,
  type CheckDescription,
  describeCard,
  type Progress,
  SIGNING_TYPES,
} from '@acr3901/cards';
import type { VNode } from 'preact';
import { count, describeError } from '../format.js';
import type { Tab, Tools } from '../model/tools.js';
import { CardFace } from './card-face.js';
import { Badge, Empty, Fact, Notice, Outcome, type Tone } from './parts.js';
import { SignForm } from './sign.js';

interface Props {
  tools: Tools;
}

/** The cards that have a proof for `verifyCard`. */
const PROVABLE = ['belgian-id', 'estonian-id'];
const TONES: Record<CheckDescription['result'], Tone> = {
  passed: 'good',
  failed: 'bad',
  unavailable: 'plain',
};

function Working({
  verb,
  progress,
  onCancel,
}: {
  verb: string;
  progress?: Progress;
  onCancel?(): void;
}): VNode {
  const { done = 0, total } = progress ?? {};
  return (
    <div class="working">
      <progress aria-label={verb} value={total && done} max={total} />
      <span class="hint">
        {verb}… {total ? `${Math.floor((100 * done) / total)}%` : done > 0 && count(done, 'byte')}
      </span>
      {onCancel && (
        <button type="button" class="small" onClick={onCancel}>
          Cancel
        </button>
      )}
    </div>
  );
}

/** What is under way, or else how the last job ended. */
function Status({ tools: { card, session } }: Props): VNode {
  const { task, activity } = card;
  const state = session.state.value;
  if (task.busy.value) {
    const verb = session.isLinked.value ? (activity.value ?? 'Signing') : 'Waiting for the reader';
    return <Working verb={verb} progress={task.progress.value} onCancel={() => task.cancel()} />;
  }
  // The link's own errors are shown above the tabs, and a later reading mends the card's.
  const error = session.isLinked.value && !card.reading.value && state.error;
  return (
    <>
      {state.card === 'reading' && <Working verb="Reading" progress={state.progress} />}
      {error && <Notice tone="bad">{describeError(error)}</Notice>}
      <Outcome task={task} />
    </>
  );
}

function Checks({ checks, simulated }: { checks: CheckDescription[]; simulated: boolean }): VNode {
  return (
    <ul class="checks" aria-label="Checks">
      {checks.map(({ name, label, result, text }) => (
        <li key={name}>
          <Badge tone={TONES[result]}>
            {result === 'unavailable' ? label : `${label}: ${result}`}
          </Badge>{' '}
          {text}
        </li>
      ))}
      {simulated && (
        <li class="hint">The simulator trusts the SPECIMEN root, in place of the state's.</li>
      )}
    </ul>
  );
}

function Fields({ fields }: { fields: CardField[] }): VNode {
  return (
    <dl class="details">
      {fields.map(({ key, label, value }) => (
        <Fact key={key} name={label} wide={Math.max(label.length, value.length) > 24}>
          <bdi>{value}</bdi>
        </Fact>
      ))}
    </dl>
  );
}

function Actions({
  tools,
  data,
  checks,
}: Props & { data: CardData; checks?: CheckDescription[] }): VNode {
  const { card, sign, source, busy } = tools;
  const signingType = SIGNING_TYPES.find((type) => type === data.type);
  return (
    <>
      {checks && <Checks checks={checks} simulated={source.simulation !== undefined} />}
      {!checks && PROVABLE.includes(data.type) && (
        <button type="button" class="primary" disabled={busy.value} onClick={() => card.verify()}>
          Check that it is genuine
        </button>
      )}
      {signingType && <SignForm tool={sign} type={signingType} />}
      {data.type === 'tachograph' && (
        <button
          type="button"
          class="primary"
          disabled={busy.value}
          onClick={() => card.download(data.documentNumber)}
        >
          Download the .DDD file
        </button>
      )}
    </>
  );
}

export function CardView({ tools }: Props): VNode {
  const { card, session } = tools;
  const [reading, presence] = [card.reading.value, session.presence.value];
  const link = (text: string, tab: Tab): VNode => (
    <button type="button" onClick={() => (tools.tab.value = tab)}>
      {text}
    </button>
  );
  if (reading?.kind === 'memory' || reading?.kind === 'unknown') {
    const titles = CARD_TYPES.map((type) => describeCard({ type }).title);
    return (
      <>
        <Status tools={tools} />
        {reading.kind === 'memory' ? (
          <Empty title="A memory card" actions={link('Open the memory editor', 'Memory')}>
            It holds plain bytes, with no fields to show.
          </Empty>
        ) : (
          <Empty
            title="The card answers, but is of no type that this page knows"
            actions={[link('Explain its ATR', 'ATR'), link('Send it APDUs', 'APDU')]}
          >
            It reads these: {titles.join(', ')}.
          </Empty>
        )}
      </>
    );
  }
  const known =
    reading?.kind === 'known' ? { ...reading, ...describeCard(reading.data) } : undefined;
  const canRead = presence !== 'absent' && session.isLinked.value && !tools.busy.value;
  return (
    <div class="reading" translate={false}>
      <div class="stage" tabIndex={-1}>
        {known ? (
          <>
            <CardFace data={known.data} description={known} />
            <Actions tools={tools} data={known.data} checks={known.checks} />
          </>
        ) : (
          <>
            <div class="face blank">
              <i class="chip" />
              {presence === 'absent' && <h3>Insert a card</h3>}
              {presence === 'unknown' && <h3>Waiting for the reader</h3>}
            </div>
            {canRead && (
              <button
                type="button"
                onClick={() => (presence === 'unknown' ? session.powerOn() : card.read())}
              >
                Read the card
              </button>
            )}
          </>
        )}
        <Status tools={tools} />
      </div>
      {known && (
        <>
          <Fields fields={known.fields} />
          {known.technical.length > 0 && (
            <details>
              <summary>Technical details</summary>
              <Fields fields={known.technical} />
            </details>
          )}
          <p class="footnote">
            Read without a PIN. This page sends and stores nothing about the card.
          </p>
        </>
      )}
    </div>
  );
}
