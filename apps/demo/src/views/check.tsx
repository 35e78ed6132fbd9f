import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Workbench } from '../model/workbench.js';
import { Notice } from './parts.js';

export function CheckView({ workbench }: { workbench: Workbench }): VNode {
  const { report, canReturn } = workbench.check ?? {};
  const [note, setNote] = useState<string>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(report ?? '');
      setNote('Copied.');
    } catch {
      setNote('The browser would not copy it. Select the text instead.');
    }
  };
  return (
    <section class="panel" tabIndex={-1}>
      <h2>Reader check</h2>
      <p class="hint">
        The report says how this reader behaves, and leaves out keys, serial numbers and card data.
        Nothing is sent: copy it to wherever you ask for help.
      </p>
      <div class="toolbar">
        <button type="button" class="primary" disabled={!report} onClick={copy}>
          Copy the report
        </button>
        {canReturn && (
          <button type="button" disabled={workbench.opening} onClick={() => workbench.connect()}>
            Back to the card
          </button>
        )}
      </div>
      {note && <Notice tone="plain">{note}</Notice>}
      {report ? <pre class="report mono">{report}</pre> : <progress aria-label="Checking" />}
    </section>
  );
}
