import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Tools } from '../model/tools.js';
import { AtrView } from './atr.js';
import { CardView } from './card.js';
import { ConsoleView } from './console.js';
import { MemoryView } from './memory.js';
import { Outcome } from './parts.js';
import { TraceView } from './trace.js';

const TABS = ['Card', 'ATR', 'APDU', 'Memory', 'Trace'] as const;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowLeft: TABS.length - 1 };

export function ToolTabs({ tools }: { tools: Tools }): VNode {
  const [current, setCurrent] = useState<(typeof TABS)[number]>('Card');
  const [card, reading, busy] = [
    tools.session.card.value,
    tools.card.reading.value,
    tools.card.task.busy.value,
  ];
  // Reading selects files, so it must not come between the commands of someone at the console.
  const followsCard = current === 'Card' || current === 'Memory';
  useEffect(() => void (followsCard && tools.card.readIfNew()), [followsCard, card, busy]);
  useLayoutEffect(() => {
    if (reading && followsCard) setCurrent(reading.kind === 'memory' ? 'Memory' : 'Card');
  }, [reading]);
  useLayoutEffect(
    () => void (current === 'Memory' && tools.memory.refresh()),
    [current, tools.busy.value],
  );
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
    Card: <CardView tools={tools} show={setCurrent} />,
    ATR: <AtrView session={tools.session} />,
    APDU: <ConsoleView tools={tools} />,
    Memory: <MemoryView tools={tools} />,
    Trace: current === 'Trace' && <TraceView log={tools.trace} />,
  };
  return (
    <section class="panel wide tools">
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
      {/* A new card may choose another tab, which must not hide that work was cut off. */}
      {Object.entries({ Card: tools.card.task, Memory: tools.memory.task }).map(
        ([tab, task]) =>
          followsCard &&
          tab !== current &&
          task.message.value?.tone !== 'good' && <Outcome key={tab} task={task} />,
      )}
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
