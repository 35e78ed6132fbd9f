import type { VNode } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import type { Source } from '../model/source.js';
import type { Workbench } from '../model/workbench.js';
import { CheckView } from './check.js';
import { ForwardView } from './forward.js';
import { Badge } from './parts.js';
import { LinkNotice, ReaderPanel } from './reader-panel.js';
import { SimulatorPanel } from './simulator-panel.js';
import { Start } from './start.js';
import { ToolTabs } from './tool-tabs.js';

function SourceBadge({ source }: { source?: Source }): VNode {
  if (!source) return <Badge tone="plain">No reader</Badge>;
  if (source.simulation) return <Badge tone="warning">Simulated reader</Badge>;
  return <Badge tone="good">Real reader</Badge>;
}

export function App({ workbench }: { workbench: Workbench }): VNode {
  const screen = workbench.screen.value;
  const { kind, source } = screen;
  const tools = screen.kind === 'tools' ? screen.tools : undefined;
  const simulation = kind === 'check' ? undefined : source?.simulation;
  const mayClose = (): boolean => tools?.mayClose() ?? true;
  useEffect(() => {
    window.onbeforeunload = (event) =>
      tools?.hasUnfinishedWork ? event.preventDefault() : undefined;
  }, [tools]);
  // On a phone, the button that led here may be far down the page.
  useLayoutEffect(() => void (kind !== 'start' && scrollTo(0, 0)), [kind]);

  return (
    <>
      <div class="sticky">
        <header class={source?.simulation ? 'top simulated' : 'top'}>
          <img src="./chip.svg" alt="" width={28} height={28} />
          <h1>
            ACR3901 <span>Workbench</span>
          </h1>
          <output aria-label="Source">
            <SourceBadge source={source} />
          </output>
          {source && (
            <button type="button" onClick={() => mayClose() && workbench.disconnect()}>
              Disconnect
            </button>
          )}
        </header>
        {tools && <LinkNotice session={tools.session} />}
      </div>
      <main class={source ? 'bench' : 'start'} tabIndex={-1}>
        {screen.kind === 'start' && <Start workbench={workbench} />}
        {simulation && <SimulatorPanel simulation={simulation} />}
        {tools && <ToolTabs tools={tools} />}
        {screen.kind === 'forward' && <ForwardView forwarder={screen.forwarder} />}
        {screen.kind === 'check' && <CheckView workbench={workbench} {...screen} />}
        {tools && (
          <aside>
            <ReaderPanel tools={tools} onCheck={() => mayClose() && workbench.examine()} />
          </aside>
        )}
      </main>
    </>
  );
}
