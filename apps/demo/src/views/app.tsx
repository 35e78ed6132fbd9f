import type { VNode } from 'preact';
import { useStore } from '../model/store.js';
import type { Workbench } from '../model/workbench.js';
import { ForwardView } from './forward.js';
import { Badge } from './parts.js';
import { ReaderPanel } from './reader-panel.js';
import { SimulatorPanel } from './simulator-panel.js';
import { Start } from './start.js';
import { ToolTabs } from './tool-tabs.js';

export function App({ workbench }: { workbench: Workbench }): VNode {
  const { tools, forwarder, simulation } = useStore(workbench);
  const active = Boolean(tools ?? forwarder);
  let source = <Badge tone="plain">No reader</Badge>;
  if (simulation) source = <Badge tone="warning">Simulated reader</Badge>;
  else if (active) source = <Badge tone="good">Real reader</Badge>;
  return (
    <>
      <header class={simulation ? 'top simulated' : 'top'}>
        <img src="./chip.svg" alt="" width={28} height={28} />
        <h1>
          ACR3901 <span>Workbench</span>
        </h1>
        <output aria-label="Source">{source}</output>
        {active && (
          <button type="button" onClick={() => workbench.disconnect()}>
            Disconnect
          </button>
        )}
      </header>
      <main class={active ? 'bench' : 'start'}>
        {!active && <Start workbench={workbench} />}
        {(tools ?? simulation) && (
          <aside>
            {tools && <ReaderPanel session={tools.session} />}
            {simulation && <SimulatorPanel simulation={simulation} />}
          </aside>
        )}
        {tools && <ToolTabs tools={tools} simulation={simulation} />}
        {forwarder && <ForwardView forwarder={forwarder} />}
      </main>
    </>
  );
}
