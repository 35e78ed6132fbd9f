import type { Battery, SleepTime, TxPower } from '@acr3901/reader';
import type { Presence } from '@acr3901/types';
import type { VNode } from 'preact';
import { describeError } from '../format.js';
import type { Session } from '../model/session.js';
import type { Tools } from '../model/tools.js';
import { Badge, Choice, Fact, Notice, type Tone } from './parts.js';

const LINK: Record<Session['link']['value'], [Tone, string]> = {
  connected: ['good', 'Connected'],
  asleep: ['plain', 'Asleep'],
  connecting: ['warning', 'Reconnecting'],
  stopped: ['bad', 'Link lost'],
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

export function ReaderPanel({ tools, onCheck }: { tools: Tools; onCheck(): void }): VNode {
  const { session } = tools;
  const [link, presence, card] = [session.link.value, session.presence.value, session.card.value];
  const [info, battery] = [session.info.value, session.battery.value];
  // A command would wait behind a long job, and take effect when nobody expects it.
  const unavailable = !session.isLinked.value || tools.busy.value;
  return (
    <>
      <section class="panel" tabIndex={-1}>
        <Heading title="Reader" state={LINK[link]} />
        <dl class="facts">
          <Fact name="Name">{session.name.value}</Fact>
          <Fact name="Serial">{info?.serial}</Fact>
          <Fact name="Firmware">{info?.firmware}</Fact>
          <Fact name="Battery">{battery && BATTERY[battery.state]}</Fact>
        </dl>
        <div class="row even">
          <Choice
            label="Sleep after"
            value={tools.source.sleepTime.value}
            placeholder="Unknown"
            options={SLEEP_TIMES}
            text={(time) => (time === 'never' ? 'Never' : `${time} s`)}
            disabled={unavailable}
            onChange={(time) => session.setSleepTime(time)}
          />
          <Choice
            label="Transmit power"
            value={session.txPower.value}
            placeholder="Unknown"
            options={TX_POWERS}
            text={(power) => `${power} dBm`}
            disabled={unavailable}
            onChange={(power) => session.setTxPower(power)}
          />
        </div>
        <button type="button" onClick={onCheck}>
          Check this reader
        </button>
      </section>
      <section class="panel" tabIndex={-1}>
        <Heading title="Card" state={CARD[presence]} />
        <div class="row even">
          <button
            type="button"
            disabled={unavailable || presence === 'absent'}
            onClick={() => (card ? session.powerOff() : session.powerOn())}
          >
            {card ? 'Power off' : 'Power on'}
          </button>
          <button
            type="button"
            disabled={unavailable || presence === 'absent'}
            onClick={() => session.reset()}
          >
            Reset
          </button>
        </div>
      </section>
    </>
  );
}

/** Why the reader cannot be used, and the way on. It stays in view wherever the page is scrolled. */
export function LinkNotice({ session }: { session: Session }): VNode | null {
  const { link, error } = session.state.value;
  const notice = (tone: Tone, text: string, action: string, onClick: () => void): VNode => (
    <Notice tone={tone}>
      {text}
      <button type="button" class="small" onClick={onClick}>
        {action}
      </button>
    </Notice>
  );
  if (error && !session.isLinked.value) {
    const text = `${describeError(error)}${link === 'connecting' ? ' The page keeps trying.' : ''}`;
    return notice('bad', text, 'Reconnect', () => session.start());
  }
  if (session.error.value)
    return notice('bad', session.error.value, 'Dismiss', () => (session.error.value = undefined));
  if (link !== 'asleep') return null;
  return notice('plain', 'The reader is asleep.', 'Wake the reader', () => session.powerOn());
}
