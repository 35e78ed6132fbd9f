import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Simulation } from '../model/simulation.js';
import type { Tools } from '../model/workbench.js';
import { AtrView } from './atr.js';
import { ConsoleView } from './console.js';
import { MemoryView } from './memory.js';
import { TraceView } from './trace.js';

const TABS = ['ATR', 'APDU', 'Memory', 'Trace'] as const;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowLeft: TABS.length - 1 };

export function ToolTabs({ tools, simulation }: { tools: Tools; simulation?: Simulation }): VNode {
  const [current, setCurrent] = useState<(typeof TABS)[number]>('ATR');
  const move = ({ key }: KeyboardEvent): void => {
    if (!STEPS[key]) return;
    const next = TABS[(TABS.indexOf(current) + STEPS[key]) % TABS.length];
    setCurrent(next);
    document.getElementById(`tab-${next}`)?.focus();
  };
  // Views with typed input stay mounted; the trace would redraw unseen at every packet.
  const views = {
    ATR: <AtrView session={tools.session} />,
    APDU: <ConsoleView model={tools.console} />,
    Memory: <MemoryView editor={tools.memory} session={tools.session} simulation={simulation} />,
    Trace: current === 'Trace' && <TraceView log={tools.trace} />,
  };
  return (
    <section class="panel tools">
      <div role="tablist" aria-label="Tools" onKeyDown={move}>
        {TABS.map((tab) => (
          <button
            key={tab}
            id={`tab-${tab}`}
            type="button"
            role="tab"
            aria-selected={tab === current}
            aria-controls={`view-${tab}`}
            tabIndex={tab === current ? 0 : -1}
            onClick={() => setCurrent(tab)}
          >
            {tab}
          </button>
        ))}
      </div>
      {TABS.map((tab) => (
        <div
          key={tab}
          id={`view-${tab}`}
          role="tabpanel"
          aria-labelledby={`tab-${tab}`}
          hidden={tab !== current}
        >
          {views[tab]}
        </div>
      ))}
    </section>
  );
}
