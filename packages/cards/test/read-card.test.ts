import { inspect } from 'node:util';
import { fromHex, toHex } from '@acr3901/codec';
import { readBinary, select, transmit } from '@acr3901/iso7816';
import { createCard, isoCard } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { VARIANTS } from '@acr3901-internal/testing/specimens/variants';
import { describe, expect, test } from 'vitest';
import { CARD_TYPES, type CardDriver, identifyCard, readCard } from '../src/index.js';
import { ascii, channelOf, failureOf, HARMLESS, readerWith, specimen } from './support.js';

/** Specimens hold these, but each would cost more APDUs. */
const NOT_READ = {
  'estonian-id': ['issueDate', 'issuer'],
  'italian-cns': ['documentNumber'],
  'german-egk': ['documentNumber'],
};

test.each(VARIANTS)('%s %s is read without a PIN or a write', async (type, _, fields, options) => {
  const card = createSpecimen(type, fields, options);
  const channel = channelOf(card);
  const emvTransaction = options?.needsTransaction;
  const data = await readCard(channel, { photo: true, emvTransaction });
  const held = Object.entries(card.fields).filter(([key]) => !NOT_READ[type]?.includes(key));
  expect(data).toMatchObject({ type, ...Object.fromEntries(held) });
  const others = channel.seen.filter((command) => !HARMLESS.test(command));
  expect(others.map((command) => command.slice(0, 4))).toEqual(emvTransaction ? ['80A8'] : []);
  // The first reading leaves the card in another state.
  expect(await readCard(channel, { type, photo: true, emvTransaction })).toEqual(data);
});

test.each(VARIANTS)('%s %s needs nothing but exchange', async (type, _, fields, options) => {
  const { exchange } = createSpecimen(type, fields, options);
  expect(await readCard({ exchange }, { photo: true })).toEqual(
    await readCard(specimen(type, fields, options), { photo: true }),
  );
});

describe.each(CARD_TYPES)('%s', (type) => {
  test('costs no APDU twice between recognition and reading', async () => {
    const [recognised, told] = [specimen(type), specimen(type)];
    await readCard(recognised);
    await readCard(told, { type });
    expect(recognised.seen.slice(-told.seen.length)).toEqual(told.seen);
    const probes = recognised.seen.slice(0, -told.seen.length);
    expect(probes.filter((command) => !/^..A4/.test(command) || command === told.seen[0])).toEqual(
      [],
    );
  });

  test('has a subpath that reads it, and no other card', async () => {
    const exports = await import(`../src/cards/${type}/index.ts`);
    const name = Object.keys(exports).find(
      (key) => key.toLowerCase() === `read${type.replace('-', '')}`,
    );
    expect(await exports[name](specimen(type))).toEqual(await readCard(specimen(type)));
    for (const other of CARD_TYPES.filter((other) => other !== type)) {
      await expect(exports[name](specimen(other))).rejects.toMatchObject({
        code: 'UNKNOWN_CARD',
        message: `The card is not of the type ${type}.`,
      });
    }
  });
});

describe('recognition', () => {
  test.each(['belgian-id', 'estonian-id', 'thai-id', 'italian-cns'])(
    'knows %s by its ATR alone',
    async (type) => {
      const card = specimen(type);
      expect([await identifyCard(card), card.seen]).toEqual([type, []]);
    },
  );

  test('tries Thai first on a 3B 67 chip, and a SIM next after a wrong class', async () => {
    const thai = specimen('thai-id', {}, { chip: 'old' });
    expect([await identifyCard(thai), thai.seen.length]).toEqual(['thai-id', 3]);
    const gsm = specimen('sim', { application: 'gsm' });
    await readCard(gsm);
    expect(gsm.seen).toHaveLength(9);
  });

  test("tries the eGK first on its chips' ATR, and goes on if it is another card", async () => {
    const egk = specimen('german-egk');
    expect([await identifyCard(egk), egk.seen.length]).toEqual(['german-egk', 3]);
    expect(await identifyCard({ ...specimen('openpgp'), atr: egk.atr })).toBe('openpgp');
  });

  test('goes on after a wrong class, which a Java Card gives for an unknown name', async () => {
    const card = channelOf(createSpecimen('piv'), (command) =>
      command.includes('FF544143484F') ? '6E00' : undefined,
    );
    expect(await identifyCard(card)).toBe('piv');
  });

  test('does not take an ATR one byte from an Estonian one for it', async () => {
    const card = specimen('estonian-id');
    card.atr = card.atr.with(13, 0x42);
    expect(await identifyCard(card)).toBeUndefined();
  });

  test('says what it tried on an unknown card, with SELECTs alone', async () => {
    const card = channelOf(isoCard());
    expect(await identifyCard(card)).toBeUndefined();
    expect(card.seen.map((command) => command.slice(0, 4))).toEqual(Array(23).fill('00A4'));
    await expect(readCard(card)).rejects.toMatchObject({
      code: 'UNKNOWN_CARD',
      reason: 'no-match',
      message: expect.stringContaining(
        'tachograph, piv, openpgp, german-egk, taiwan-nhi, thai-id, sim, emv',
      ),
    });
  });

  test.each([
    '',
    toHex(createCard('SLE4442').atr),
    '3B044932432E',
    '3B8F8001804F0CA000000306030001000000006A',
  ])('sends nothing to a memory card with the ATR "%s"', async (atr) => {
    const card = { ...channelOf(isoCard()), atr: fromHex(atr) };
    expect(await identifyCard(card)).toBeUndefined();
    for (const type of [undefined, 'piv']) {
      await expect(readCard(card, { type })).rejects.toMatchObject({ reason: 'memory-card' });
    }
    expect(card.seen).toEqual([]);
  });

  test('refuses a type that does not exist', async () => {
    await expect(readCard(specimen('sim'), { type: 'mykad' })).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      remedy: expect.stringContaining('thai-id'),
    });
  });
});

describe('a driver of your own', () => {
  const badge: CardDriver<{ type: 'badge'; serial: string }, Uint8Array> = {
    type: 'badge',
    async probe(card) {
      const { data, sw } = await transmit(card, '00 CA 01 01 00');
      return sw === 0x9000 && data;
    },
    read: async (_, found) => ({ type: 'badge', serial: toHex(found) }),
  };
  const badgeCard = () =>
    channelOf(isoCard(), (command) => (command === '00CA010100' ? 'CAFE9000' : undefined));

  test('comes first, and gets what its probe found', async () => {
    const card = badgeCard();
    expect(await readCard(card, { drivers: [badge] })).toEqual({ type: 'badge', serial: 'CAFE' });
    expect(card.seen).toHaveLength(1);
    expect(await identifyCard(card, { drivers: [badge] })).toBe('badge');
    expect(await readCard(card, { drivers: [badge], type: 'badge' })).toHaveProperty('serial');
  });

  test('leaves the built-in ones in place', async () => {
    expect(await readCard(specimen('sim'), { drivers: [badge] })).toHaveProperty('type', 'sim');
  });

  test('is kept out of the trace when it uses the helpers', async () => {
    const events = [];
    const reader = await readerWith(createSpecimen('estonian-id'), {
      trace: (event) => events.push(event),
    });
    const read = async (card) => {
      await select(card, { aid: 'A000000077010800070000FE00000100' }, { response: false });
      await transmit(card, '00 A4 01 0C 02 50 00');
      await transmit(card, '00 A4 02 0C 02 50 06');
      return { type: 'number', hex: toHex(await readBinary(card)) };
    };
    const drivers = [{ type: 'number', probe: async () => true, read }];
    const { hex } = await readCard(await reader.connect(), { drivers, type: 'number' });
    expect(hex).toHaveLength(22);
    expect(inspect(events).replaceAll(' ', '')).not.toContain(hex);
  });
});

describe('a reading', () => {
  test('is one secret transaction, whose options reach every command', async () => {
    const [inner, transactions, options] = [specimen('piv'), [], []];
    const exchange = (command, given) => options.push(given) && inner.exchange(command);
    const transaction = (work, given) => transactions.push(given) && work({ exchange });
    const { signal } = new AbortController();
    await readCard(
      { atr: inner.atr, exchange: expect.unreachable, transaction },
      { signal, timeout: 7 },
    );
    const expected = { signal, timeout: 7, secret: true };
    expect(transactions).toEqual([expected]);
    expect(options).toEqual(inner.seen.map(() => expected));
  });

  test('is not disturbed by another on the same card', async () => {
    const card = await (await readerWith(createSpecimen('german-egk'))).connect();
    const [first, , second] = await Promise.all([
      readCard(card),
      card.transmit('00 A4 00 0C 02 3F 00'),
      readCard(card),
    ]);
    expect(first.surname).toBeTruthy();
    expect(second).toEqual(first);
  });

  test('stops at an abort, and sends nothing after it', async () => {
    const [card, stop] = [specimen('thai-id'), new AbortController()];
    const onProgress = ({ done }) => done > 300 && stop.abort();
    const reading = readCard(card, { photo: true, signal: stop.signal, onProgress });
    await expect(reading).rejects.toMatchObject({ code: 'ABORTED' });
    await expect(identifyCard(card, stop)).rejects.toMatchObject({ code: 'ABORTED' });
    await readCard(card, { type: 'sim' }).catch(() => {});
    expect(card.seen.filter((command) => command.startsWith('80B0'))).toHaveLength(2);
  });

  test('passes on a lost card, and does not call it unknown', async () => {
    const simulated = createSpecimen('emv');
    const lost = new Error('gone');
    const card = { atr: simulated.atr, exchange: () => Promise.reject(lost) };
    expect(await failureOf(identifyCard(card))).toBe(lost);
  });

  test.each([
    ['emv', {}, '00B2010C'],
    ['emv', {}, '00A4040007'],
    ['sim', { application: 'gsm' }, 'A0A40000027F20'],
    ['piv', {}, '00200080'],
  ])('of %s %j is no result if the memory fails at %s', async (type, fields, start) => {
    const card = channelOf(createSpecimen(type, fields), (command) =>
      command.startsWith(start) ? '6581' : undefined,
    );
    await expect(readCard(card)).rejects.toMatchObject({ code: 'CARD_STATUS', sw: 0x6581 });
  });

  test('counts the bytes, and ends with the total', async () => {
    const reports = [];
    await readCard(specimen('thai-id'), { onProgress: (progress) => reports.push(progress) });
    expect(reports).toEqual([
      { done: 255 },
      { done: 371 },
      { done: 545 },
      { done: 545, total: 545 },
    ]);
  });

  test.each(['thai-id', 'belgian-id'])(
    'of %s leaves the photo alone unless asked',
    async (type) => {
      expect(await readCard(specimen(type))).not.toHaveProperty('photo');
    },
  );

  test('shows in a trace only if secrets were asked for', async () => {
    const traceOf = async (traceSecrets) => {
      const events = [];
      const card = createSpecimen('italian-cns', { surname: 'SPECIMEN' });
      const reader = await readerWith(card, { traceSecrets, trace: ({ hex }) => events.push(hex) });
      await readCard(await reader.connect());
      return events.join().replaceAll(' ', '');
    };
    expect(await traceOf(true)).toContain(ascii('SPECIMEN'));
    expect(await traceOf(false)).not.toContain(ascii('SPECIMEN'));
  });
});
