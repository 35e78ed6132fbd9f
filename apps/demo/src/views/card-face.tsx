import { type CardData, type CardDescription, toPerson } from '@acr3901/cards';
import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { Fact } from './parts.js';

/** What a card has printed on it: the first of each list that it gives. */
const NUMBER = ['personalNumber', 'maskedNumber', 'iccid', 'documentNumber', 'guid'];
const FACTS = [
  ['birthDate'],
  ['issueDate', 'coverageStart'],
  ['expiryDate', 'lifetime', 'coverageEnd'],
];

function Photo({ jpeg }: { jpeg: Uint8Array }): VNode {
  const url = useMemo(
    () => URL.createObjectURL(new Blob([new Uint8Array(jpeg)], { type: 'image/jpeg' })),
    [jpeg],
  );
  useEffect(() => () => URL.revokeObjectURL(url), [url]);
  return <img src={url} alt="The holder" />;
}

/** The name to print below the holder's, or in its place on a card that has none. */
function byline(data: CardData): string | undefined {
  if (data.type === 'thai-id') return Object.values(data.latinName ?? {}).join(' ');
  if (data.type === 'german-egk') return data.insurer?.name;
  if (data.type === 'emv') return data.applications[0]?.label;
  return data.type === 'sim' ? data.providerName : undefined;
}

export function CardFace({
  data,
  description,
}: {
  data: CardData;
  description: CardDescription;
}): VNode {
  const { title, holder, expired } = description;
  const fields = [...description.fields, ...description.technical];
  const first = (keys: string[]): CardDescription['fields'] =>
    keys.flatMap((wanted) => fields.filter(({ key }) => key === wanted)).slice(0, 1);
  const [name, second] = [holder, byline(data)].filter(Boolean);
  const photo = toPerson(data)?.photo;
  return (
    <article class={`face ${data.type}`} aria-label={title}>
      <header>
        <h3>{first(['applications.0.scheme'])[0]?.value ?? title}</h3>
        {expired !== undefined && (
          <span class={expired ? 'validity expired' : 'validity'}>
            {expired ? 'Expired' : 'Not expired'}
          </span>
        )}
      </header>
      {photo ? <Photo jpeg={photo} /> : <i class="chip" />}
      <div class="holder">
        <p class="name" dir="auto">
          {name}
        </p>
        <p dir="auto">{second}</p>
        <p class="number">{first(NUMBER)[0]?.value}</p>
      </div>
      <dl>
        {FACTS.flatMap(first).map(({ key, label, value }) => (
          <Fact key={key} name={label}>
            {value}
          </Fact>
        ))}
      </dl>
    </article>
  );
}
