import type { VNode } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import { count } from '../format.js';
import { useStore } from '../model/store.js';
import type { Workbench } from '../model/workbench.js';
import { CheckView } from './check.js';
import { ForwardView } from './forward.js';
import { Badge } from './parts.js';
import { ReaderPanel } from './reader-panel.js';
import { SimulatorPanel } from './simulator-panel.js';
import { Start } from './start.js';
import { ToolTabs } from './tool-tabs.js';

export function App({ workbench }: { workbench: Workbench }): VNode {
  const { tools, forwarder, check, simulation } = useStore(workbench);
  const active = tools ?? forwarder ?? check;
  let source = <Badge tone="plain">No reader</Badge>;
  if (active)
    source = (
      <Badge tone={simulation ? 'warning' : 'good'}>
        {simulation ? 'Simulated' : 'Real'} reader
      </Badge>
    );

  const edits = (): number => tools?.memory.editor.draft?.edits.size ?? 0;
  const mayLeave = (): boolean =>
    edits() === 0 ||
    confirm(`Discard ${count(edits(), 'edited byte')}, not yet written to the card?`);
  useEffect(() => {
    window.onbeforeunload = (event) => (edits() > 0 ? event.preventDefault() : undefined);
  }, [tools]);
  // On a phone, the button that led here may be far down the page.
  useLayoutEffect(() => void scrollTo(0, 0), [active]);

  return (
    <>
      <header class={active && simulation ? 'top simulated' : 'top'}>
        <img src="./chip.svg" alt="" width={28} height={28} />
        <h1>
          ACR3901 <span>Workbench</span>
        </h1>
        <output aria-label="Source">{source}</output>
        {active && (
          <button type="button" onClick={() => mayLeave() && workbench.disconnect()}>
            Disconnect
          </button>
        )}
      </header>
      <main class={active ? 'bench' : 'start'} tabIndex={-1}>
        {!active && <Start workbench={workbench} />}
        {tools && <ToolTabs tools={tools} simulation={simulation} />}
        {forwarder && <ForwardView forwarder={forwarder} />}
        {check && <CheckView workbench={workbench} />}
        {(tools ?? (forwarder && simulation)) && (
          <aside>
            {simulation && <SimulatorPanel simulation={simulation} />}
            {tools && (
              <ReaderPanel
                session={tools.session}
                onCheck={() => mayLeave() && workbench.examine()}
              />
            )}
          </aside>
        )}
      </main>
    </>
  );
}
