import { fromHex, hexNumber, isPrintableAscii, toAscii } from '@acr3901/codec';
import { explainStatus, explainTlv, parseApdu, type ResponseApdu } from '@acr3901/iso7816';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { clock, count, describeError, spaced } from '../format.js';
import { describeFailure, type Exchange } from '../model/apdu-console.js';
import type { Tools } from '../model/tools.js';
import { Badge, Check, Empty, Form, Notice, Text } from './parts.js';
import { TlvTree } from './tlv-tree.js';

const EXAMPLES = {
  'Select MF': '00 A4 00 00 02 3F 00 00',
  'Select file': '00 A4 00 00 02 01 01 00',
  'Read binary': '00 B0 00 00 20',
  'Get challenge': '00 84 00 00 08',
};

/** The fields of what has been typed, or what is wrong with it. */
function inspectInput(text: string, raw: boolean): { ready: boolean; hint: string } {
  if (!text.trim()) return { ready: false, hint: 'Enter sends. ↑ and ↓ recall earlier commands.' };
  try {
    const bytes = fromHex(text);
    if (raw) return { ready: true, hint: `${count(bytes.length, 'byte')}, sent untouched` };
    const { cla, ins, p1, p2, data, le } = parseApdu(bytes);
    const fields = Object.entries({ CLA: cla, INS: ins, P1: p1, P2: p2 }).map(
      ([name, value]) => `${name} ${hexNumber(value)}`,
    );
    if (data.length > 0) fields.push(`Lc ${data.length}`);
    if (le) fields.push(`Le ${le}`);
    return { ready: true, hint: fields.join(' · ') };
  } catch (error) {
    return { ready: false, hint: describeError(error) };
  }
}

const TONES = { success: 'good', warning: 'warning', failure: 'bad' } as const;

function Answer({ command, response }: { command: Uint8Array; response: ResponseApdu }): VNode {
  const { data, sw } = response;
  const { outcome, meaning } = explainStatus(command, sw);
  const objects = explainTlv(data, command);
  const looksLikeText = data.length > 3 && data.filter(isPrintableAscii).length > 0.8 * data.length;
  return (
    <>
      <p class="status">
        <Badge tone={TONES[outcome]}>{hexNumber(sw, 4)}</Badge>
        <span>{meaning}</span>
        {data.length > 0 && <span class="hint">{count(data.length, 'byte')}</span>}
      </p>
      {data.length > 0 && <p class="data mono">{spaced(data)}</p>}
      {objects.length > 0 && <TlvTree objects={objects} />}
      {objects.length === 0 && looksLikeText && <q class="mono">{toAscii(data)}</q>}
    </>
  );
}

interface EntryProps {
  exchange: Exchange;
  /** The power cycle that it was sent in still lasts. */
  current: boolean;
  reuse(hex: string): void;
}

/** What may be a PIN does not outlast its card. With no data field, the header itself may be one. */
function Command({ exchange: { command, recallable }, current }: Omit<EntryProps, 'reuse'>): VNode {
  const header = <b>{spaced(command.subarray(0, 4))}</b>;
  if (recallable || current)
    return (
      <>
        {header} {spaced(command.subarray(4))}
      </>
    );
  const hasData = command.length > 5 && command[4] <= command.length - 5;
  return (
    <>
      {hasData && header} <i>hidden</i>
    </>
  );
}

function Entry({ exchange, current, reuse }: EntryProps): VNode {
  const { command, time, response, milliseconds, error, afterPowerCycle, recallable } = exchange;
  return (
    <li>
      <header>
        <button
          type="button"
          class="command mono"
          title={recallable ? 'Use again' : 'Not offered again: it may hold a PIN'}
          disabled={!recallable}
          onClick={() => reuse(spaced(command))}
        >
          <Command exchange={exchange} current={current} />
        </button>
        <span class="hint">
          {milliseconds !== undefined && `${Math.round(milliseconds)} ms · `}
          {clock(time)}
        </span>
      </header>
      {response && <Answer command={command} response={response} />}
      {error !== undefined && <Notice tone="bad">{describeFailure(error)}</Notice>}
      {!response && !error && <p class="hint">Waiting for the card…</p>}
      {afterPowerCycle && (
        <p class="hint">The card was powered anew before this: selections and PINs were gone.</p>
      )}
    </li>
  );
}

export function ConsoleView({ tools }: { tools: Tools }): VNode {
  const { console: model, session } = tools;
  const [exchanges, busy, card] = [model.exchanges.value, tools.busy.value, session.card.value];
  const [text, setText] = useState('');
  const [raw, setRaw] = useState(false);
  const [recalled, setRecalled] = useState(-1);
  const { ready, hint } = inspectInput(text, raw);

  const type = (hex: string): void => {
    setText(hex);
    setRecalled(-1);
  };
  const reuse = (hex: string): void => {
    type(hex);
    document.querySelector<HTMLElement>('.prompt input')?.focus();
  };
  const send = (): void => {
    if (!ready || busy) return;
    model.send(text, raw);
    type('');
  };
  const recall = (event: KeyboardEvent): void => {
    const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const safe = exchanges.filter(({ recallable }) => recallable);
    const history = [...new Set(safe.map(({ command }) => spaced(command)))];
    const next = recalled + step;
    if (next < -1 || next >= history.length) return;
    setRecalled(next);
    setText(history[next] ?? '');
  };

  return (
    <>
      <Form class="prompt" onSubmit={send}>
        <div class="row">
          <Text
            label="Command APDU"
            placeholder="00 A4 04 00 00"
            value={text}
            onInput={type}
            onKeyDown={recall}
          />
          <button type="submit" class="primary" disabled={!ready || busy}>
            Send
          </button>
          {model.task.busy.value && (
            <button type="button" onClick={() => model.task.cancel()}>
              Cancel
            </button>
          )}
        </div>
        <p class="hint">
          {busy && !model.task.busy.value ? 'Another tab is using the card.' : hint}
        </p>
      </Form>
      <div class="toolbar">
        {Object.entries(EXAMPLES).map(([name, hex]) => (
          <button key={name} type="button" class="small" onClick={() => reuse(hex)}>
            {name}
          </button>
        ))}
        <span class="grow" />
        <Check checked={!raw} onChange={(follow) => setRaw(!follow)}>
          Follow 61xx and 6Cxx
        </Check>
        <button type="button" class="small" onClick={() => model.clear()}>
          Clear
        </button>
      </div>
      <ol class="exchanges" aria-label="History" aria-live="polite">
        {exchanges.map((exchange) => (
          <Entry
            key={exchange.number}
            exchange={exchange}
            current={card !== undefined && exchange.card === card}
            reuse={reuse}
          />
        ))}
      </ol>
      {exchanges.length === 0 && (
        <Empty title="No commands yet">
          Each answer appears here with the meaning of its status word and its TLV tree.
        </Empty>
      )}
    </>
  );
}
