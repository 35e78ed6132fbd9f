import {
  MEMORY_CARD_MODELS,
  type MemoryCardModel,
  type MemoryDraft,
  suggestModels,
} from '@acr3901/memory-cards';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { count } from '../format.js';
import type { MemoryTool } from '../model/memory-tool.js';
import type { Tools } from '../model/tools.js';
import { HexGrid } from './hex-grid.js';
import { Choice, Empty, FileButton, Form, Notice } from './parts.js';
import { Unlock } from './unlock.js';
import { WritePreview } from './write-preview.js';

function Files({ tool, draft }: { tool: MemoryTool; draft: MemoryDraft }): VNode {
  return (
    <>
      <span class="grow" />
      <button type="button" disabled={tool.task.busy.value} onClick={() => tool.saveDump(draft)}>
        {draft.unreadable.length > 0 ? 'Save what is shown' : 'Save dump'}
      </button>
      <FileButton
        disabled={tool.task.busy.value || !tool.editor.live}
        onPick={(file) => tool.loadDump(draft, file)}
      >
        Load dump
      </FileButton>
    </>
  );
}

function Activity({ tool }: { tool: MemoryTool }): VNode {
  const { task, editCount: edits } = tool;
  const [progress, message] = [task.progress.value, task.message.value];
  const { draft, live } = tool.editor;
  if (task.busy.value) {
    const verb = progress ? { read: 'Reading', write: 'Writing' }[progress.phase] : 'Working';
    return (
      <div class="activity" tabIndex={-1}>
        <span>{progress ? `${verb} ${progress.done} of ${progress.total}` : `${verb}…`}</span>
        <progress aria-label={verb} value={progress?.done} max={progress?.total} />
        <button type="button" onClick={() => task.cancel()}>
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
      <button type="button" disabled={edits === 0} onClick={() => draft && tool.discard(draft)}>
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

export function MemoryView({ tools }: { tools: Tools }): VNode {
  const { memory: tool, session, source } = tools;
  const { editor, task } = tool;
  const [busy, message, plan] = [task.busy.value, task.message.value, tool.plan.value];
  const { draft, live } = editor;
  const card = session.card.value;
  const [model, setModel] = useState<MemoryCardModel>();
  const suggested = card ? suggestModels(card.atr) : [];
  // A real card's model is never guessed.
  const known = MEMORY_CARD_MODELS.find((name) => name === source.simulation?.cardName.value);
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
          An ATR cannot tell every chip apart, nor the size of an AT24C.
        </Empty>
      )}
      {draft && !live && !busy && (
        <Notice tone="warning">
          {tool.stale.value
            ? 'Commands from the APDU tab may have changed the card'
            : 'The card has lost power or changed'}{' '}
          since these bytes were read. Press Read card.
        </Notice>
      )}
      {live && editor.secret && <Unlock tool={tool} />}
      {draft && draft.unreadable.length > 0 && (
        <Notice tone="warning">
          The card may be hiding: {draft.unreadable.map(({ name }) => name).join(', ')}. Present the{' '}
          {editor.secret} to see it. A dump saved before that is wrong there.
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
