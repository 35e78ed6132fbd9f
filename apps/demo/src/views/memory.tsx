import { MEMORY_CARD_MODELS, type MemoryCardModel, suggestModels } from '@acr3901/memory-cards';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { download } from '../download.js';
import { count } from '../format.js';
import type { MemoryEditor } from '../model/memory-editor.js';
import type { MemoryImage } from '../model/memory-image.js';
import type { Session } from '../model/session.js';
import type { Simulation } from '../model/simulation.js';
import { useStore } from '../model/store.js';
import { HexGrid } from './hex-grid.js';
import { Choice, Empty, Form, Notice } from './parts.js';
import { Unlock } from './unlock.js';
import { WritePreview } from './write-preview.js';

interface Props {
  editor: MemoryEditor;
  session: Session;
  simulation?: Simulation;
}

function Files({ editor, image }: { editor: MemoryEditor; image: MemoryImage }): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const load = (input: HTMLInputElement): void => {
    if (input.files?.[0]) editor.loadDump(input.files[0]);
    input.value = '';
  };
  return (
    <>
      <span class="grow" />
      <button type="button" onClick={() => download(`${image.map.model}.bin`, image.data)}>
        {image.unreadable.length > 0 ? 'Save with filler' : 'Save dump'}
      </button>
      <button
        type="button"
        disabled={editor.busy || !editor.live}
        onClick={() => picker.current?.click()}
      >
        Load dump
      </button>
      <input ref={picker} type="file" hidden onChange={(event) => load(event.currentTarget)} />
    </>
  );
}

function Activity({ editor }: { editor: MemoryEditor }): VNode {
  const { busy, progress, message, image, live } = editor;
  const edits = image?.edits.size ?? 0;
  if (busy) {
    const verb = progress ? { read: 'Reading', write: 'Writing' }[progress.phase] : 'Working';
    return (
      <div class="activity">
        <span>{progress ? `${verb} ${progress.done} of ${progress.total}` : `${verb}…`}</span>
        <progress aria-label={verb} value={progress?.done} max={progress?.total} />
        <button type="button" onClick={() => editor.cancel()}>
          Cancel
        </button>
      </div>
    );
  }
  return (
    <div class="activity">
      {message ? (
        <Notice tone={message.tone}>{message.text}</Notice>
      ) : (
        <span class="grow hint">{edits > 0 ? `${count(edits, 'byte')} edited` : 'No edits'}</span>
      )}
      <button type="button" disabled={edits === 0} onClick={() => editor.discard()}>
        Discard
      </button>
      <button
        type="button"
        class="primary"
        disabled={edits === 0 || !live}
        onClick={() => editor.preview()}
      >
        Review changes
      </button>
    </div>
  );
}

export function MemoryView({ editor, session, simulation }: Props): VNode {
  const { image, live, busy, plan, message } = useStore(editor);
  const { card } = useStore(session);
  const [model, setModel] = useState<MemoryCardModel>();
  const suggested = card ? suggestModels(card.atr) : [];
  // A real card's model is never guessed: commands for the wrong chip can damage it.
  const known = MEMORY_CARD_MODELS.find((name) => name === simulation?.cardName);
  useEffect(() => setModel(known), [known]);

  return (
    <>
      <Form class="row" onSubmit={() => model && editor.read(model)}>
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
        {image && <Files editor={editor} image={image} />}
      </Form>
      {!image && message && <Notice tone={message.tone}>{message.text}</Notice>}
      {!image && !busy && (
        <Empty title="Name the chip, then read it">
          An ATR cannot tell every chip apart, and commands for the wrong one can damage a card.
        </Empty>
      )}
      {image && !live && (
        <Notice tone="warning">
          The card has lost power or changed since these bytes were read. Read it again; your edits
          are kept if it holds the same.
        </Notice>
      )}
      {live && editor.secret && <Unlock editor={editor} />}
      {image && image.unreadable.length > 0 && (
        <Notice tone="warning">
          The card may be hiding: {image.unreadable.map(({ name }) => name).join(', ')}. Present the{' '}
          {editor.secret} to see it. A dump saved now holds filler there.
        </Notice>
      )}
      {image && (
        <HexGrid
          key={image.map.model}
          image={image}
          frozen={busy || !live}
          onEdit={(address, bytes) => editor.edit(address, bytes)}
        />
      )}
      {(image || busy) && <Activity editor={editor} />}
      {plan && <WritePreview editor={editor} plan={plan} />}
    </>
  );
}
