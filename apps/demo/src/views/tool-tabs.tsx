import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { TABS, type Tools } from '../model/tools.js';
import { AtrView } from './atr.js';
import { CardView } from './card.js';
import { ConsoleView } from './console.js';
import { MemoryView } from './memory.js';
import { Notice, Outcome } from './parts.js';
import { TraceView } from './trace.js';

const STEPS: Record<string, number> = { ArrowRight: 1, ArrowLeft: TABS.length - 1 };

function FactoryKeyOffer({ tools }: { tools: Tools }): VNode {
  return (
    <Notice tone="bad">
      <span>
        This reader is open with the factory key, so anyone in radio range could read a PIN or code.
        To be safe, use the command line over USB, or give the reader a key of your own with{' '}
        <code>acr3901 key rotate</code>.
      </span>
      <button type="button" class="small" onClick={() => tools.allowFactoryKey()}>
        Accept the risk
      </button>
    </Notice>
  );
}

export function ToolTabs({ tools }: { tools: Tools }): VNode {
  const [current, followsCard] = [tools.tab.value, tools.followsCard.value];
  // What happened under another tab is caught up with once the card is free.
  useLayoutEffect(() => {
    if (tools.busy.value) return;
    if (followsCard && tools.card.kind.value === 'unread') tools.card.read();
    else if (current === 'Memory') tools.memory.refresh();
  }, [current, tools.busy.value, tools.card.kind.value]);
  useLayoutEffect(() => document.getElementById('tab-Card')?.focus(), []);
  // The focus goes along when the card chooses the tab.
  useLayoutEffect(() => {
    if (document.activeElement?.role === 'tab') document.getElementById(`tab-${current}`)?.focus();
  }, [current]);

  const move = ({ key }: KeyboardEvent): void => {
    if (!STEPS[key]) return;
    tools.tab.value = TABS[(TABS.indexOf(current) + STEPS[key]) % TABS.length];
  };
  // Views with typed input stay mounted; the trace would redraw unseen at every packet.
  const views = {
    Card: <CardView tools={tools} />,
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
            onClick={() => (tools.tab.value = tab)}
          >
            {tab}
          </button>
        ))}
      </div>
      {tools.pinRefused.value && <FactoryKeyOffer tools={tools} />}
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
