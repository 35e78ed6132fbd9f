import type { TraceEvent } from '@acr3901/reader';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { download } from '../download.js';
import { capitalised, clock, count } from '../format.js';
import type { TraceGroup, TraceLog } from '../model/trace-log.js';
import { Empty } from './parts.js';

const MAX_SHOWN = 300;
const LAYERS: Record<TraceEvent['layer'], [name: string, hue: string]> = {
  apdu: ['APDU', 'hue-blue'],
  escape: ['Escape', 'hue-blue'],
  frame: ['Frame', 'hue-green'],
  packet: ['Packets', 'hue-violet'],
  status: ['Status', 'hue-amber'],
};

const words = (summary: string): string =>
  capitalised(summary.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));

/** Packets that follow each other in one direction share a row. */
function rowsOf(events: TraceEvent[]): TraceEvent[][] {
  const rows: TraceEvent[][] = [];
  for (const event of events) {
    const row = rows.at(-1);
    const joins =
      event.layer === 'packet' &&
      row?.[0].layer === 'packet' &&
      row[0].direction === event.direction;
    if (joins) row.push(event);
    else rows.push([event]);
  }
  return rows;
}

function Row({ events }: { events: TraceEvent[] }): VNode {
  const [{ layer, direction }] = events;
  const [name, hue] = LAYERS[layer];
  const line = ({ hex, redacted }: TraceEvent): VNode => (
    <div class={layer === 'packet' ? 'packet' : undefined}>
      {hex} {redacted && <i>hidden</i>}
    </div>
  );
  return (
    <li>
      <span class={`tag ${hue}`}>
        {direction === 'out' ? 'Sent' : 'Got'} {name === 'APDU' ? name : name.toLowerCase()}
      </span>
      <div class="mono">{events.map(line)}</div>
    </li>
  );
}

function Group({ group, newest }: { group: TraceGroup; newest: boolean }): VNode {
  const [chosen, setChosen] = useState<boolean>();
  const open = chosen ?? newest;
  const events = group.events.value;
  const [{ layer, summary, hex }] = events;
  const packets = events.filter((event) => event.layer === 'packet').length;
  const answer = events.find((event) => event.layer === 'apdu' && event.direction === 'in');
  return (
    <li>
      <button type="button" aria-expanded={open} onClick={() => setChosen(!open)}>
        <b>{layer === 'apdu' || layer === 'escape' ? LAYERS[layer][0] : words(summary)}</b>
        <span class="mono">{hex}</span>
        {answer && <span class="tag hue-grey">{answer.hex.slice(-5)}</span>}
        <span class="hint">
          {packets > 0 && `${count(packets, 'packet')} · `}
          {clock(group.time)}
        </span>
      </button>
      {open && (
        <ol>
          {rowsOf(events).map((row) => (
            <Row events={row} />
          ))}
        </ol>
      )}
    </li>
  );
}

export function TraceView({ log }: { log: TraceLog }): VNode {
  const groups = log.groups.value;
  return (
    <>
      <div class="toolbar">
        <p class="hint grow">
          Newest first. After the handshake each frame is encrypted, then cut into 20-byte packets.
          Keys, PINs and codes are hidden.
        </p>
        <button type="button" class="small" onClick={() => download('trace.txt', log.toText())}>
          Save
        </button>
        <button type="button" class="small" onClick={() => log.clear()}>
          Clear
        </button>
      </div>
      {groups.length === 0 && (
        <Empty title="Nothing on the wire">Send a command to see it at every layer.</Empty>
      )}
      <ol class="trace" aria-label="Wire trace">
        {groups.slice(0, MAX_SHOWN).map((group) => (
          <Group key={group.number} group={group} newest={group === groups[0]} />
        ))}
      </ol>
      {groups.length > MAX_SHOWN && (
        <p class="hint">
          Save the trace to see {count(groups.length - MAX_SHOWN, 'earlier command')}.
        </p>
      )}
    </>
  );
}
