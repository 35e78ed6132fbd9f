import type { VNode } from 'preact';
import { clock } from '../format.js';
import type { Forwarder, ForwardState } from '../model/forwarder.js';
import { useStore } from '../model/store.js';
import { Badge, Fact, Notice, type Tone } from './parts.js';

const STATES: Record<ForwardState, [Tone, string]> = {
  connecting: ['warning', 'Connecting'],
  waiting: ['plain', 'Waiting for the server'],
  linked: ['good', 'Forwarding'],
  ended: ['bad', 'Ended'],
};

export function ForwardView({ forwarder }: { forwarder: Forwarder }): VNode {
  const { server, state, readerName, packets, error, log } = useStore(forwarder);
  const [tone, text] = STATES[state];
  return (
    <section class="panel forward">
      <header>
        <h2>Data server</h2>
        <output aria-label="Forwarding state">
          <Badge tone={tone}>{text}</Badge>
        </output>
      </header>
      <p class="hint">
        The server does the handshake and can send the card any command. This page has no key, so it
        cannot read them. Disconnect to take the reader back.
      </p>
      {error && <Notice tone="bad">{error}</Notice>}
      <dl class="tiles">
        <Fact name="Server">{server}</Fact>
        <Fact name="Reader">{readerName}</Fact>
        <Fact name="Packets to the reader">{packets.toReader}</Fact>
        <Fact name="Packets from the reader">{packets.fromReader}</Fact>
      </dl>
      <ol class="log" aria-label="Events">
        {log.map((entry) => (
          <li key={entry.number}>
            <span class="hint">{clock(entry.time)}</span>
            <span>{entry.text}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}
