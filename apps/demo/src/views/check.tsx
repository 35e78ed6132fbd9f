import { type Finding, formatReport, type ReaderReport } from '@acr3901/diagnostics';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { download } from '../download.js';
import type { Workbench } from '../model/workbench.js';
import { Badge, Fact, Notice, type Tone } from './parts.js';

interface Props {
  workbench: Workbench;
  report?: ReaderReport;
  canReturn: boolean;
}

/** What needs a look comes first. */
const STATUSES: [Finding['status'], Tone, string][] = [
  ['failed', 'bad', 'Failed'],
  ['differs', 'warning', 'Different'],
  ['agrees', 'good', 'As assumed'],
  ['unobserved', 'plain', 'Not observed'],
];

function Report({ report }: { report: ReaderReport }): VNode {
  const { reader, error, advice, simulated } = report;
  const withStatus = (wanted: Finding['status']): Finding[] =>
    reader.filter(({ status }) => status === wanted);
  return (
    <div class="report">
      {error && <Notice tone="bad">The check did not finish. {error.message}</Notice>}
      {simulated && (
        <Notice tone="plain">
          The reader is simulated, so this confirms nothing about a real one.
        </Notice>
      )}
      {advice && <Notice tone="plain">{advice}</Notice>}
      <dl class="tiles">
        {STATUSES.map(([status, , name]) => (
          <Fact key={status} name={name}>
            {withStatus(status).length}
          </Fact>
        ))}
      </dl>
      <ul>
        {STATUSES.flatMap(([status, tone, name]) =>
          withStatus(status).map(({ id, seen, assumed }) => (
            <li key={id} class="finding">
              <p>
                <Badge tone={tone}>{name}</Badge> <b>{id}</b>
              </p>
              <p dir="ltr">{seen}</p>
              <p class="hint">Assumed: {assumed}</p>
            </li>
          )),
        )}
      </ul>
    </div>
  );
}

export function CheckView({ workbench, report, canReturn }: Props): VNode {
  const [note, setNote] = useState<string>();
  const text = report ? `${formatReport(report).join('\n')}\n` : '';
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setNote('Copied.');
    } catch {
      setNote('The browser would not copy it. Save it instead.');
    }
  };
  return (
    <section class="panel wide" tabIndex={-1}>
      <h2>Reader check</h2>
      <p class="hint">
        The report says how this reader behaves, and leaves out keys, serial numbers and card data.
        Nothing is sent: take it to wherever you ask for help.
      </p>
      <div class="toolbar">
        <button type="button" class="primary" disabled={!report} onClick={copy}>
          Copy the report
        </button>
        <button type="button" disabled={!report} onClick={() => download('report.txt', text)}>
          Save the report
        </button>
        {canReturn && (
          <button type="button" disabled={workbench.opening} onClick={() => workbench.connect()}>
            Back to the card
          </button>
        )}
      </div>
      {note && <Notice tone="plain">{note}</Notice>}
      {report ? <Report report={report} /> : <progress aria-label="Checking" />}
    </section>
  );
}
