import type { Battery, SleepTime, TxPower } from '@acr3901/reader';
import type { Presence } from '@acr3901/types';
import type { VNode } from 'preact';
import type { LinkState, Session } from '../model/session.js';
import { useStore } from '../model/store.js';
import { Badge, Choice, Fact, Notice, type Tone } from './parts.js';

const LINK: Record<LinkState, [Tone, string]> = {
  up: ['good', 'Connected'],
  asleep: ['plain', 'Asleep'],
  reconnecting: ['warning', 'Reconnecting'],
  lost: ['bad', 'Link lost'],
};
const CARD: Record<Presence | 'unknown', [Tone, string]> = {
  powered: ['good', 'Powered'],
  present: ['warning', 'Not powered'],
  absent: ['plain', 'No card'],
  unknown: ['plain', 'Unknown'],
};
const BATTERY: Record<Battery['state'], string> = {
  sufficient: 'Sufficient',
  low: 'Low',
  empty: 'Empty',
  usb: 'On USB power',
};
const SLEEP_TIMES: SleepTime[] = [60, 90, 120, 180, 'never'];
const TX_POWERS: TxPower[] = [-18, -12, -6, 0];

function Heading({ title, state: [tone, text] }: { title: string; state: [Tone, string] }): VNode {
  return (
    <header>
      <h2>{title}</h2>
      <output aria-label={`${title} state`}>
        <Badge tone={tone}>{text}</Badge>
      </output>
    </header>
  );
}

export function ReaderPanel({ session, onCheck }: { session: Session; onCheck(): void }): VNode {
  const { link, presence, card, info, battery, error } = useStore(session);
  const down = link === 'lost' || link === 'reconnecting';
  return (
    <>
      <section class="panel" tabIndex={-1}>
        <Heading title="Reader" state={LINK[link]} />
        <dl class="facts">
          <Fact name="Name">{session.reader.name}</Fact>
          <Fact name="Serial">{info?.serial}</Fact>
          <Fact name="Firmware">{info?.firmware}</Fact>
          <Fact name="Battery">{battery && BATTERY[battery.state]}</Fact>
        </dl>
        <div class="row even">
          <Choice
            label="Sleep after"
            value={session.sleepTime}
            placeholder="Unknown"
            options={SLEEP_TIMES}
            text={(time) => (time === 'never' ? 'Never' : `${time} s`)}
            disabled={down}
            onChange={(time) => session.setSleepTime(time)}
          />
          <Choice
            label="Transmit power"
            value={session.txPower}
            placeholder="Unknown"
            options={TX_POWERS}
            text={(power) => `${power} dBm`}
            disabled={down}
            onChange={(power) => session.setTxPower(power)}
          />
        </div>
        {error && <Notice tone="bad">{error}</Notice>}
        {(link === 'lost' || link === 'asleep') && (
          <button type="button" class="primary" onClick={() => session.powerOn()}>
            {link === 'lost' ? 'Reconnect' : 'Wake the reader'}
          </button>
        )}
        <button type="button" onClick={onCheck}>
          Check this reader
        </button>
      </section>
      <section class="panel" tabIndex={-1}>
        <Heading title="Card" state={CARD[presence ?? 'unknown']} />
        <div class="row even">
          <button
            type="button"
            disabled={down || presence === 'absent'}
            onClick={() => (card ? session.powerOff() : session.powerOn())}
          >
            {card ? 'Power off' : 'Power on'}
          </button>
          <button
            type="button"
            disabled={down || presence === 'absent'}
            onClick={() => session.reset()}
          >
            Reset
          </button>
        </div>
      </section>
    </>
  );
}
