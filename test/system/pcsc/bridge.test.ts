import { setTimeout as sleep } from 'node:timers/promises';
import { fromHex, toHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { isoCard, SimulatedReader, type SimulatorOptions } from '@acr3901/simulator';
import { listPcscReaders } from '@acr3901/transport-node/pcsc';
import { echo, pattern, watchedCard } from '@acr3901-internal/testing/cards';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { connectBare, pcsc } from '@acr3901-internal/testing/pcsc/other-program';
import {
  Pcscd,
  pcscdLacks,
  until,
  VPCD_DRIVER,
  VPCD_READER,
  vpcdConfig,
} from '@acr3901-internal/testing/pcsc/pcscd';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Bridge } from '../../../packages/pcsc-bridge/src/bridge.js';
import { VpcdLink } from '../../../packages/pcsc-bridge/src/vpcd.js';

const VERIFY = `0020008004${toHex(Buffer.from('1234'))}`;
const READ_SECRET = '00B0830001';
const { RESET, UNPOWER } = pcsc.CardDisposition;

/** A PC/SC program's handle, as soon as there is a card. `send` gives the answer or the error. */
async function program() {
  const handle = await until('a card', () => connectBare(VPCD_READER).catch(() => undefined));
  const send = (apdu: string | Uint8Array) =>
    handle
      .transmit(undefined, typeof apdu === 'string' ? fromHex(apdu) : apdu, new ArrayBuffer(2000))
      .then(toHex, ({ code }) => code);
  const removal = () =>
    until('the removal', () =>
      handle.state().then(
        () => false,
        ({ code }) => code === 'RemovedCard',
      ),
    );
  return { handle, send, removal };
}

async function loggedIn() {
  const user = await program();
  expect(await user.send(READ_SECRET)).toBe('6982');
  expect(await user.send(VERIFY)).toBe('9000');
  expect(await user.send(READ_SECRET)).toMatch(/^..9000$/);
  return user;
}

// Without the quick acknowledgement, as where koffi is missing.
describeWith('the bridge, as programs see it', [...pcscdLacks(), ...lacking(VPCD_DRIVER)], () => {
  let rig: Pcscd;

  beforeAll(async () => {
    rig = await Pcscd.create();
  });
  afterAll(() => rig.close());

  async function start(options: SimulatorOptions & { memoryCard?: boolean } = {}) {
    await rig.start([vpcdConfig()]);
    const card = watchedCard();
    const simulator = new SimulatedReader({ card, ...options });
    const state = { simulator, inRange: true, connects: 0, frames: 0, cardResets: 0 };
    const { reset } = card;
    card.reset = () => {
      state.cardResets++;
      reset();
    };
    const connect = async () => {
      state.connects++;
      if (!state.inRange) throw new Error('Out of range');
      return state.simulator.connect();
    };
    const endpoint = { connect, ledger: simulator.ledger, simulated: true };
    const reader = await openBluetooth(endpoint, { trace: () => state.frames++ });
    const events: string[] = [];
    const stop = new AbortController();
    const running = new Bridge(reader, {
      signal: stop.signal,
      memoryCard: options.memoryCard,
      dial: async () => new VpcdLink(await rig.dial()),
      report: ({ event, message }) => events.push(`${event}: ${message}`),
    })
      .run()
      .catch((error) => error);
    onTestFinished(async () => {
      stop.abort();
      await running;
      await reader.close();
    });
    const hears = (text: string) => until(text, () => events.at(-1)?.includes(text));
    /** Logs in, and has pcscd cut the power. */
    const leaveUnpowered = async () => {
      const { handle } = await loggedIn();
      const before = state.cardResets;
      await handle.disconnect(UNPOWER);
      await until('the power-off', () => state.cardResets > before);
      await reader.presence();
    };
    return { simulator, card, state, events, hears, running, leaveUnpowered };
  }

  test('passes the ATR and APDUs untouched, and a reset makes the card forget its PIN', async () => {
    const card = watchedCard(isoCard({ protocol: 0 }));
    await start({ card });
    const { handle, send } = await loggedIn();
    expect(toHex((await handle.state()).atr)).toBe(toHex(card.atr));
    expect(await send('80EE000002AABB')).toBe('6102');
    expect(card.seen).toEqual([READ_SECRET, VERIFY, READ_SECRET, '80EE000002AABB']);
    await handle.reconnect(pcsc.CardMode.SHARED, RESET);
    expect(await send(READ_SECRET)).toBe('6982');
    expect(await send(VERIFY)).toBe('9000');
  });

  test('carries an extended APDU', async () => {
    await start();
    expect(await (await program()).send(echo(pattern(1500)))).toBe(`${toHex(pattern(1500))}9000`);
  });

  test('follows insertion and removal, however quick the swap', async () => {
    const { simulator, hears } = await start({ card: undefined });
    await hears('no card');
    expect((await listPcscReaders())[0].card).toBe(false);
    simulator.insert(isoCard());
    const first = await loggedIn();

    const next = watchedCard(isoCard({ protocol: 0 }));
    simulator.insert(next);
    await hears('removed');
    expect(await first.send(READ_SECRET)).toMatch(/^(NotTransacted|RemovedCard)$/);
    await first.removal();
    expect(toHex((await (await program()).handle.state()).atr)).toBe(toHex(next.atr));
    expect(next.seen).toEqual([]);
  });

  test.each(['remove-card', 'drop-link-after', 'corrupt-reply'] as const)(
    'an APDU cut off by %s is an error, and is not sent again',
    async (type) => {
      const { simulator, card } = await start();
      const { send, removal } = await program();
      simulator.inject({ type });
      expect(await send(VERIFY)).toBe('NotTransacted');
      await removal();
      if (type === 'remove-card') simulator.insert(card);
      expect(await (await program()).send(READ_SECRET)).toBe('6982');
      expect(card.seen).toEqual([VERIFY, READ_SECRET]);
    },
  );

  test('sleep with the card powered ends the session', async () => {
    const { simulator } = await start();
    const { removal } = await loggedIn();
    simulator.sleep();
    await removal();
    await loggedIn();
  });

  test.each(['stays', 'drops'])(
    'sleep with the card unpowered goes unnoticed, and nothing wakes the reader, if the link %s',
    async (link) => {
      const { simulator, state, events, leaveUnpowered } = await start();
      await leaveUnpowered();
      simulator.sleep();
      await sleep(100);
      if (link === 'drops') simulator.dropLink();
      const { frames } = state;
      await sleep(1500);
      expect(state).toMatchObject({ frames, connects: 1 });
      await loggedIn();
      expect(events).toEqual(['offered: The card is offered to PC/SC.']);
    },
  );

  test('outlasts a reader that is out of range', async () => {
    const { simulator, state, hears } = await start();
    const { removal } = await loggedIn();
    state.inRange = false;
    simulator.dropLink();
    await removal();
    await hears('Out of range');
    state.inRange = true;
    await loggedIn();
  });

  test('outlasts pcscd, and powers the card down when it goes', async () => {
    const { state, hears } = await start();
    await loggedIn();
    const before = state.cardResets;
    await rig.stop();
    await hears('ECONNREFUSED');
    expect(state.cardResets).toBeGreaterThan(before);
    await rig.start([vpcdConfig()]);
    await loggedIn();
  });

  test.each(['looking for the card', 'waking the reader'])(
    'stops after one refused key, met while %s',
    async (when) => {
      const { simulator, state, running, leaveUnpowered } = await start();
      await leaveUnpowered();
      state.simulator = new SimulatedReader({ card: isoCard(), masterKey: '11'.repeat(16) });
      if (when === 'waking the reader') simulator.sleep();
      await sleep(100);
      simulator.dropLink();
      await expect(connectBare(VPCD_READER)).rejects.toThrow();
      expect(await running).toMatchObject({ code: 'AUTH_FAILED' });
      expect(state.simulator.failedAttempts).toBe(1);
    },
  );

  test('offers a mute card only when told to', async () => {
    const card = { atr: new Uint8Array(), exchange: () => fromHex('9000') };
    const plain = await start({ card });
    await plain.hears('waiting');
    expect((await listPcscReaders())[0].card).toBe(false);

    await start({ card, memoryCard: true });
    const { handle, send } = await program();
    expect(toHex((await handle.state()).atr)).toBe('3B00');
    expect(await send('FFA400000106')).toBe('9000');
  });
});
