import {
  rememberedReaders,
  type WebBluetoothEndpoint,
  webBluetoothProblem,
} from '@acr3901/transport-web';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { SIMULATED_NAMES, titleOf } from '../model/simulation.js';
import type { FormName } from '../model/start-forms.js';
import type { Workbench } from '../model/workbench.js';
import { Check, Choice, Form, Notice, Text } from './parts.js';

interface Props {
  workbench: Workbench;
}

/** Progress or failure, beside the button that led to it. */
function Status({ workbench, form }: Props & { form: FormName }): VNode | null {
  const { active, error } = workbench.forms;
  if (active.value !== form) return null;
  if (error.value) return <Notice tone="bad">{error}</Notice>;
  if (!workbench.opening) return null;
  return (
    <Notice tone="plain">
      Connecting…
      <button type="button" class="small" onClick={() => workbench.disconnect()}>
        Cancel
      </button>
    </Notice>
  );
}

function Simulated({ workbench }: Props): VNode {
  const { card } = workbench.forms;
  return (
    <Form class="panel" onSubmit={() => workbench.connect({ kind: 'simulated', card: card.value })}>
      <h3>Simulated reader</h3>
      <p>Runs in this page, with the same handshake and packets. No hardware is touched.</p>
      <Choice
        label="Card"
        value={card.value}
        options={SIMULATED_NAMES}
        text={titleOf}
        onChange={(name) => (card.value = name)}
      />
      <button type="submit" class="primary" disabled={workbench.opening}>
        Start the simulator
      </button>
      <Status workbench={workbench} form="simulated" />
    </Form>
  );
}

function RealReader({ workbench }: Props): VNode {
  const { ownKey, keyInDoubt } = workbench.forms;
  const [key, setKey] = useState('');
  const [sure, setSure] = useState(false);
  const keyHex = ownKey.value ? key : undefined;
  const problem = webBluetoothProblem();
  const [readers, setReaders] = useState<WebBluetoothEndpoint[]>([]);
  useEffect(() => void rememberedReaders().then(setReaders), [workbench.opening]);
  const disabled = workbench.opening || (keyInDoubt.value && !sure);
  const connect = (remembered?: WebBluetoothEndpoint): void => {
    workbench.connect({ kind: 'real', keyHex, force: sure, remembered });
    setKey('');
    setSure(false);
  };
  return (
    <Form class="panel" onSubmit={() => connect()}>
      <h3>Real reader</h3>
      <p>Switch it to Bluetooth. The key is tried once, and is never stored.</p>
      {problem && <Notice tone="warning">{problem.message}</Notice>}
      <Choice
        label="Master key"
        value={ownKey.value ? 'My own key' : 'Factory key'}
        options={['Factory key', 'My own key']}
        onChange={(which) => (ownKey.value = which === 'My own key')}
      />
      {ownKey.value && <Text label="Key, 32 hex digits" secret value={key} onInput={setKey} />}
      {keyInDoubt.value && (
        <Check checked={sure} onChange={setSure}>
          I have checked the key: try it once. A few wrong ones may lock the reader for good.
        </Check>
      )}
      {readers.map((reader) => (
        <button
          key={reader.device.id}
          type="button"
          class="primary wraps"
          disabled={disabled}
          onClick={() => connect(reader)}
        >
          Connect to {reader.device.name ?? 'the last reader'}
        </button>
      ))}
      <button type="submit" class={readers.length > 0 ? undefined : 'primary'} disabled={disabled}>
        Choose a reader
      </button>
      <button
        type="button"
        disabled={workbench.opening}
        onClick={() => workbench.examine({ kind: 'real', keyHex })}
      >
        Check this reader
      </button>
      <Status workbench={workbench} form="real" />
    </Form>
  );
}

function DataServer({ workbench }: Props): VNode {
  const { url, token, forwardSimulator } = workbench.forms;
  const forward = (): Promise<void> =>
    workbench.forward(
      forwardSimulator.value ? { kind: 'simulated', card: 'iso' } : { kind: 'real' },
    );
  return (
    <Form class="panel" onSubmit={forward}>
      <h3>Data server</h3>
      <p>The server holds the key. This page only passes encrypted packets along.</p>
      <Text label="Address" value={url.value} onInput={(text) => (url.value = text)} />
      <div class="row">
        <Text label="Token" secret value={token.value} onInput={(text) => (token.value = text)} />
        <Choice
          label="Reader"
          value={forwardSimulator.value ? 'Simulated' : 'Real'}
          options={['Real', 'Simulated']}
          onChange={(which) => (forwardSimulator.value = which === 'Simulated')}
        />
      </div>
      <button type="submit" class="primary" disabled={workbench.opening}>
        Start forwarding
      </button>
      <Status workbench={workbench} form="server" />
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
      <div class="ways">
        <Simulated workbench={workbench} />
        <RealReader workbench={workbench} />
        <DataServer workbench={workbench} />
      </div>
      <p class="footnote">
        No physical reader has confirmed this software. Try it on cards that you can afford to lose.
      </p>
    </>
  );
}
