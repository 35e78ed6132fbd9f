import {
  MEMORY_CARD_MODELS,
  type MemoryCardModel,
  type MemoryDraft,
  suggestModels,
} from '@acr3901/memory-cards';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { download } from '../download.js';
import { count } from '../format.js';
import type { MemoryTool } from '../model/memory-tool.js';
import type { Session } from '../model/session.js';
import type { Simulation } from '../model/simulation.js';
import { useStore } from '../model/store.js';
import { HexGrid } from './hex-grid.js';
import { Choice, Empty, Form, Notice } from './parts.js';
import { Unlock } from './unlock.js';
import { WritePreview } from './write-preview.js';

interface Props {
  tool: MemoryTool;
  session: Session;
  simulation?: Simulation;
}

function Files({ tool, draft }: { tool: MemoryTool; draft: MemoryDraft }): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const load = (input: HTMLInputElement): void => {
    if (input.files?.[0]) tool.loadDump(draft, input.files[0]);
    input.value = '';
  };
  return (
    <>
      <span class="grow" />
      <button type="button" onClick={() => download(`${draft.map.model}.bin`, draft.data)}>
        {draft.unreadable.length > 0 ? 'Save with filler' : 'Save dump'}
      </button>
      <button
        type="button"
        disabled={tool.busy || !tool.editor.live}
        onClick={() => picker.current?.click()}
      >
        Load dump
      </button>
      <input ref={picker} type="file" hidden onChange={(event) => load(event.currentTarget)} />
    </>
  );
}

function Activity({ tool }: { tool: MemoryTool }): VNode {
  const { busy, progress, message } = tool;
  const { draft, live } = tool.editor;
  const edits = draft?.edits.size ?? 0;
  if (busy) {
    const verb = progress ? { read: 'Reading', write: 'Writing' }[progress.phase] : 'Working';
    return (
      <div class="activity" tabIndex={-1}>
        <span>{progress ? `${verb} ${progress.done} of ${progress.total}` : `${verb}…`}</span>
        <progress aria-label={verb} value={progress?.done} max={progress?.total} />
        <button type="button" onClick={() => tool.cancel()}>
          Cancel
        </button>
      </div>
    );
  }
  return (
    <div class="activity" tabIndex={-1}>
      {message ? (
        <Notice tone={message.tone}>{message.text}</Notice>
      ) : (
        <span class="grow hint">{edits > 0 ? `${count(edits, 'byte')} edited` : 'No edits'}</span>
      )}
      <button
        type="button"
        disabled={edits === 0}
        onClick={() => draft && tool.edit(0, draft.data)}
      >
        Discard
      </button>
      <button
        type="button"
        class="primary"
        disabled={edits === 0 || !live}
        onClick={() => tool.preview()}
      >
        Review changes
      </button>
    </div>
  );
}

export function MemoryView({ tool, session, simulation }: Props): VNode {
  const { editor, busy, plan, message } = useStore(tool);
  const { draft, live } = editor;
  const { card } = useStore(session);
  const [model, setModel] = useState<MemoryCardModel>();
  const suggested = card ? suggestModels(card.atr) : [];
  // A real card's model is never guessed: commands for the wrong chip can damage it.
  const known = MEMORY_CARD_MODELS.find((name) => name === simulation?.cardName);
  useEffect(() => setModel(known), [known]);

  return (
    <>
      <Form class="row" onSubmit={() => model && tool.read(model)}>
        <Choice
          label="Chip"
          value={model}
          placeholder="Choose…"
          options={[...new Set([...suggested, ...MEMORY_CARD_MODELS])]}
          text={(name) => (suggested.includes(name) ? `${name} (fits the ATR)` : name)}
          onChange={setModel}
        />
        <button type="submit" class={live ? undefined : 'primary'} disabled={!model || busy}>
          Read card
        </button>
        {draft && <Files tool={tool} draft={draft} />}
      </Form>
      {!draft && message && <Notice tone={message.tone}>{message.text}</Notice>}
      {!draft && !busy && (
        <Empty title="Name the chip, then read it">
          An ATR cannot tell every chip apart, and commands for the wrong one can damage a card.
        </Empty>
      )}
      {draft && !live && !busy && (
        <Notice tone="warning">
          The card has lost power or changed since these bytes were read. Read it again; your edits
          are kept if it holds the same.
        </Notice>
      )}
      {live && editor.secret && <Unlock tool={tool} />}
      {draft && draft.unreadable.length > 0 && (
        <Notice tone="warning">
          The card may be hiding: {draft.unreadable.map(({ name }) => name).join(', ')}. Present the{' '}
          {editor.secret} to see it. A dump saved now holds filler there.
        </Notice>
      )}
      {draft && (
        <HexGrid
          key={draft.map.model}
          draft={draft}
          frozen={busy || !live}
          onEdit={(address, input) => tool.edit(address, input)}
        />
      )}
      {(draft || busy) && <Activity tool={tool} />}
      {plan && <WritePreview tool={tool} plan={plan} />}
    </>
  );
}
