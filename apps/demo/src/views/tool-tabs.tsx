import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Simulation } from '../model/simulation.js';
import { useStore } from '../model/store.js';
import type { Tools } from '../model/workbench.js';
import { AtrView } from './atr.js';
import { CardView } from './card.js';
import { ConsoleView } from './console.js';
import { MemoryView } from './memory.js';
import { TraceView } from './trace.js';

const TABS = ['Card', 'ATR', 'APDU', 'Memory', 'Trace'] as const;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowLeft: TABS.length - 1 };

export function ToolTabs({ tools, simulation }: { tools: Tools; simulation?: Simulation }): VNode {
  const [current, setCurrent] = useState<(typeof TABS)[number]>('Card');
  const { card } = useStore(tools.session);
  const { reading, busy } = useStore(tools.card);
  // Reading selects files, so it must not come between the commands of someone at the console.
  const followsCard = current === 'Card' || current === 'Memory';
  useEffect(() => void (followsCard && tools.card.readIfNew()), [followsCard, card, busy]);
  useLayoutEffect(() => {
    if (reading && followsCard) setCurrent(reading.is === 'memory' ? 'Memory' : 'Card');
  }, [reading]);
  useLayoutEffect(() => document.getElementById('tab-Card')?.focus(), []);
  // The focus goes along when the card chooses the tab.
  useLayoutEffect(() => {
    if (document.activeElement?.role === 'tab') document.getElementById(`tab-${current}`)?.focus();
  }, [current]);

  const move = ({ key }: KeyboardEvent): void => {
    if (!STEPS[key]) return;
    setCurrent(TABS[(TABS.indexOf(current) + STEPS[key]) % TABS.length]);
  };
  // Views with typed input stay mounted; the trace would redraw unseen at every packet.
  const views = {
    Card: <CardView tool={tools.card} session={tools.session} show={setCurrent} />,
    ATR: <AtrView session={tools.session} />,
    APDU: <ConsoleView model={tools.console} />,
    Memory: <MemoryView tool={tools.memory} session={tools.session} simulation={simulation} />,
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
          tabIndex={-1}
          aria-labelledby={`tab-${tab}`}
          hidden={tab !== current}
        >
          {views[tab]}
        </div>
      ))}
    </section>
  );
}
