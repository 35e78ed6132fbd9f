import { hexNumber } from '@acr3901/codec';
import type { Change, RestorePlan } from '@acr3901/memory-cards';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { count, spaced } from '../format.js';
import type { MemoryTool } from '../model/memory-tool.js';
import { Check, Notice } from './parts.js';

const MAX_ROWS = 100;
const MAX_BYTES = 32;
const REASONS = { protected: 'is protected for good', 'needs-erase': 'needs an erase first' };

const shortened = (bytes: Uint8Array): string =>
  spaced(bytes.subarray(0, MAX_BYTES)) +
  (bytes.length > MAX_BYTES ? ` and ${bytes.length - MAX_BYTES} more` : '');

function ChangeRow({ change: { address, before, after } }: { change: Change }): VNode {
  return (
    <tr class="mono">
      <th scope="row">{hexNumber(address, 4)}</th>
      <td class="before">{shortened(before)}</td>
      <td>{shortened(after)}</td>
    </tr>
  );
}

/** The last look at a write, in a dialog so that nothing changes behind it. */
export function WritePreview({ tool, plan }: { tool: MemoryTool; plan: RestorePlan }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [consent, setConsent] = useState(false);
  const [rightCard, setRightCard] = useState(false);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const { changes, blocked, warnings } = plan;
  const total = changes.reduce((sum, { after }) => sum + after.length, 0);
  const refused =
    blocked.length > 0 || (warnings.length > 0 && !consent) || (tool.cardChanged && !rightCard);
  const write = (): void => {
    dialog.current?.close();
    tool.write(consent);
  };
  return (
    <dialog ref={dialog} aria-labelledby="preview-title" onClose={() => tool.closePreview()}>
      <div class="panel">
        <h2 id="preview-title">
          Write {count(total, 'byte')} to the {tool.editor.draft?.map.model}?
        </h2>
        {changes.length > 0 && (
          <div class="scroll">
            <table>
              <thead>
                <tr>
                  <th scope="col">Address</th>
                  <th scope="col">Now</th>
                  <th scope="col">After</th>
                </tr>
              </thead>
              <tbody>
                {changes.slice(0, MAX_ROWS).map((change) => (
                  <ChangeRow key={change.address} change={change} />
                ))}
              </tbody>
            </table>
            {changes.length > MAX_ROWS && (
              <p class="hint">And {count(changes.length - MAX_ROWS, 'more place')}.</p>
            )}
          </div>
        )}
        {blocked.length > 0 && (
          <Notice tone="bad">
            The byte at {hexNumber(blocked[0].address, 4)} {REASONS[blocked[0].reason]}. Undo that
            edit to go on.
          </Notice>
        )}
        {tool.editor.secret && !tool.editor.unlocked && (
          <Notice tone="warning">
            No {tool.editor.secret} has been presented, so the card may ignore the write.
          </Notice>
        )}
        {tool.cardChanged && (
          <div class="notice warning">
            <Check checked={rightCard} onChange={setRightCard}>
              The card has changed, or may have, since you made these edits. Write them to the one
              that is in the reader.
            </Check>
          </div>
        )}
        {warnings.length > 0 && (
          <Check checked={consent} onChange={setConsent}>
            {warnings.join(' ')} I understand that this cannot be undone.
          </Check>
        )}
        <div class="toolbar">
          <span class="grow" />
          <button type="button" onClick={() => dialog.current?.close()}>
            Back
          </button>
          <button type="button" class="primary" disabled={refused} onClick={write}>
            Write
          </button>
        </div>
      </div>
    </dialog>
  );
}
