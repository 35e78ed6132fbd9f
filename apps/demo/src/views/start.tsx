import { webBluetoothProblem } from '@acr3901/transport-web';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { FIRST_CARD, SIMULATED_NAMES, titleOf } from '../model/simulation.js';
import type { Source, Workbench } from '../model/workbench.js';
import { Check, Choice, Form, Notice, Text } from './parts.js';

interface Props {
  workbench: Workbench;
}

function RealReader({ workbench }: Props): VNode {
  const [which, setWhich] = useState<'Factory key' | 'My own key'>(
    workbench.ownKey ? 'My own key' : 'Factory key',
  );
  const [key, setKey] = useState('');
  const [sure, setSure] = useState(false);
  const keyHex = which === 'My own key' ? key : undefined;
  const problem = webBluetoothProblem();
  const connect = (): void => {
    workbench.connect({ keyHex, force: sure });
    setKey('');
    setSure(false);
  };
  return (
    <Form class="panel" onSubmit={connect}>
      <h3>Real reader</h3>
      <p>Switch it to Bluetooth. The key is tried once, and is never stored.</p>
      {problem && <Notice tone="warning">{problem.message}</Notice>}
      <Choice
        label="Master key"
        value={which}
        options={['Factory key', 'My own key'] as const}
        onChange={setWhich}
      />
      {which === 'My own key' && (
        <Text label="Key, 32 hex digits" secret value={key} onInput={setKey} />
      )}
      {workbench.keyInDoubt && (
        <Check checked={sure} onChange={setSure}>
          I have checked the key: try it once. A few wrong ones may lock the reader for good.
        </Check>
      )}
      <button
        type="submit"
        class="primary"
        disabled={workbench.opening || (workbench.keyInDoubt && !sure)}
      >
        Choose a reader
      </button>
      <button
        type="button"
        disabled={workbench.opening}
        onClick={() => workbench.examine({ keyHex })}
      >
        Check this reader
      </button>
    </Form>
  );
}

function Simulated({ workbench }: Props): VNode {
  const [card, setCard] = useState(FIRST_CARD);
  return (
    <Form class="panel" onSubmit={() => workbench.connect({ card })}>
      <h3>Simulated reader</h3>
      <p>Runs in this page, with the same handshake and packets. No hardware is touched.</p>
      <Choice
        label="Card"
        value={card}
        options={SIMULATED_NAMES}
        text={titleOf}
        onChange={setCard}
      />
      <button type="submit" class="primary" disabled={workbench.opening}>
        Start the simulator
      </button>
    </Form>
  );
}

function DataServer({ workbench }: Props): VNode {
  const [url, setUrl] = useState('ws://127.0.0.1:3901');
  const [token, setToken] = useState('');
  const [which, setWhich] = useState<'Real' | 'Simulated'>('Real');
  const source: Source = which === 'Real' ? {} : { card: 'iso' };
  return (
    <Form class="panel" onSubmit={() => workbench.forward(source, url.trim(), token.trim())}>
      <h3>Data server</h3>
      <p>The server holds the key. This page only passes encrypted packets along.</p>
      <Text label="Address" value={url} onInput={setUrl} />
      <div class="row">
        <Text label="Token" secret value={token} onInput={setToken} />
        <Choice
          label="Reader"
          value={which}
          options={['Real', 'Simulated'] as const}
          onChange={setWhich}
        />
      </div>
      <button type="submit" class="primary" disabled={workbench.opening}>
        Start forwarding
      </button>
    </Form>
  );
}

export function Start({ workbench }: Props): VNode {
  return (
    <>
      <div class="intro">
        <h2>Insert a card, and see what it says</h2>
        <p>
          Read an ID, health, payment or tachograph card, edit a memory card, or send APDUs and
          watch every packet, through an ACS ACR3901U-S1 over Bluetooth.
        </p>
      </div>
      {workbench.error && <Notice tone="bad">{workbench.error}</Notice>}
      {workbench.opening && (
        <Notice tone="plain">
          Connecting…
          <button type="button" onClick={() => workbench.disconnect()}>
            Cancel
          </button>
        </Notice>
      )}
      <div class="ways">
        <RealReader workbench={workbench} />
        <Simulated workbench={workbench} />
        <DataServer workbench={workbench} />
      </div>
      <p class="footnote">
        No physical reader has confirmed this software. Try it on cards that you can afford to lose.
      </p>
    </>
  );
}
