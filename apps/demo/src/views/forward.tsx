import type { VNode } from 'preact';
import { clock } from '../format.js';
import type { Forwarder, ForwardState } from '../model/forwarder.js';
import { Badge, Fact, Notice, type Tone } from './parts.js';

const STATES: Record<ForwardState, [Tone, string]> = {
  connecting: ['warning', 'Connecting'],
  waiting: ['plain', 'Waiting for the server'],
  linked: ['good', 'Forwarding'],
  ended: ['bad', 'Ended'],
};

export function ForwardView({ forwarder }: { forwarder: Forwarder }): VNode {
  const { server, state, readerName, packetsToReader, packetsFromReader, error, log } = forwarder;
  const [tone, text] = STATES[state.value];
  return (
    <section class="panel wide">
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
      {error.value && <Notice tone="bad">{error}</Notice>}
      <dl class="tiles">
        <Fact name="Server">{server}</Fact>
        <Fact name="Reader">{readerName.value}</Fact>
        <Fact name="Packets to the reader">{packetsToReader}</Fact>
        <Fact name="Packets from the reader">{packetsFromReader}</Fact>
      </dl>
      <ol class="log" aria-label="Events">
        {log.value.map((entry) => (
          <li key={entry.number}>
            <span class="hint">{clock(entry.time)}</span>
            <span>{entry.text}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}
