import { toHex } from '@acr3901/codec';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { blocksOf } from '@acr3901-internal/testing/specimens/ddd';
import { mockSignature, modelCard } from '@acr3901-internal/testing/specimens/models';
import { VARIANTS } from '@acr3901-internal/testing/specimens/variants';
import { describe, expect, test } from 'vitest';
import { downloadTachograph, readCard, storeTachographDownloadDate } from '../src/index.js';
import { ascii, channelOf, failureOf, HARMLESS, readerWith, specimen } from './support.js';

const zeros = (sizes) =>
  Object.fromEntries(Object.entries(sizes).map(([id, length]) => [id, { length }]));
const certificate = (point, rest) =>
  `7F2181${toHex([point + rest + 13])}7F4E${toHex([point + 5])}7F49${toHex([point + 2])}86${toHex([point])}` +
  `${'04'.repeat(point)}5F3781${toHex([rest + 1])}${'11'.repeat(rest + 1)}`;

/** A small driver card of generation 2, with these files replaced, or removed by `undefined`. */
function small(changes = {}, behaviour = {}) {
  const common = zeros({
    '0520': 143,
    '050E': 4,
    '0521': 53,
    '0503': 48,
    '0504': 604,
    '0507': 19,
    '0508': 46,
  });
  const files = {
    mf: zeros({ '0002': 25, '0005': 8 }),
    gen1: {
      '0501': '01 0000 01 01 0258 0001 01',
      ...common,
      ...zeros({ C100: 194, C108: 194, '0502': 144, '0505': 33, '0506': 11, '0522': 280 }),
    },
    gen2: {
      '0501': '01 0100 01 01 0258 0001 0001 0001 0001 0001',
      ...common,
      ...zeros({
        C109: 341,
        '0502': 264,
        '0505': 50,
        '0506': 23,
        '0522': 7,
        '0523': 12,
        '0524': 20,
      }),
      C101: certificate(97, 145),
      C108: certificate(65, 122),
    },
  };
  for (const [path, content] of Object.entries(changes)) {
    const [directory, id] = path.split('/');
    if (content === undefined) delete files[directory][id];
    else files[directory][id] = content;
  }
  return modelCard({
    type: 'tachograph',
    card: { files, selectMf: true, pastEnd: '67', ...behaviour },
  });
}

const tagsOf = (file) => blocksOf(file).map(({ tag }) => tag);

describe('a download', () => {
  test.each(VARIANTS.filter(([type, , fields]) => type === 'tachograph' && !fields?.cardKind))(
    'of a %s card %s reports true progress and writes nothing',
    async (type, _, fields, options) => {
      const [card, reports] = [specimen(type, fields, options), []];
      const file = await downloadTachograph(card, { onProgress: (report) => reports.push(report) });
      expect(tagsOf(file).slice(0, 4)).toEqual(['000200', '000500', '050100', '050101']);
      expect(new Set(reports.map(({ total }) => total))).toEqual(new Set([file.length]));
      expect(reports.every(({ done }, i) => done > (reports[i - 1]?.done ?? 0))).toBe(true);
      expect(reports.at(-1).done).toBe(file.length);
      expect(
        card.seen.filter((command) => !HARMLESS.test(command) && !/^.02A/.test(command)),
      ).toEqual([]);
    },
  );

  test('has each certificate at its own length, and signatures to suit the key', async () => {
    const blocks = blocksOf(await downloadTachograph(small()));
    const second = blocks.filter(({ tag }) => /[23]$/.test(tag));
    expect(second.slice(0, 5).map(({ tag, value }) => `${tag}:${value.length}`)).toEqual([
      '050102:17',
      '050103:96',
      'C10102:259',
      'C10802:204',
      'C10902:204',
    ]);
    expect(second[1].value).toEqual(mockSignature(second[0].value, 96));
  });

  test.each([{ shortIds: false }, { longestRead: 200 }, { longestRead: 128 }, { pastEnd: '6C' }])(
    'is the same from a card with %j',
    async (behaviour) => {
      expect(await downloadTachograph(small({}, behaviour))).toEqual(
        await downloadTachograph(small()),
      );
    },
  );

  test('is the same whatever was selected before', async () => {
    const card = small();
    const fresh = await downloadTachograph(card);
    await readCard(card);
    expect(await downloadTachograph(card)).toEqual(fresh);
  });

  test('resets a card with no way back to its first files, and gives the new handle', async () => {
    const model = small({}, { selectMf: false });
    const whole = await downloadTachograph(model);
    await expect(downloadTachograph(model)).rejects.toMatchObject({ reason: 'needs-reset' });

    const reader = await readerWith({
      ...model,
      atr: Uint8Array.of(0x3b, 0),
      reset: model.restart,
    });
    const card = await reader.connect();
    const first = await downloadTachograph(card);
    expect([first, first.newCard]).toEqual([whole, undefined]);
    expect(await reader.connect()).toBe(card);
    const second = await downloadTachograph(card);
    expect(second).toEqual(whole);
    expect(second.newCard).toBe(await reader.connect());
    expect(second.newCard).not.toBe(card);

    const stop = new AbortController();
    const options = { signal: stop.signal, onProgress: () => stop.abort() };
    await expect(downloadTachograph(second.newCard, options)).rejects.toMatchObject({
      code: 'ABORTED',
      message: expect.stringContaining('had been reset'),
    });
  });

  test('is refused for a Russian domestic card, before anything is signed', async () => {
    const card = channelOf(
      small({ 'gen1/C100': undefined, 'gen1/C108': undefined, 'gen1/C200': { length: 1000 } }),
      (command) => (command.endsWith(ascii('SMRDT')) ? '6A82' : undefined),
    );
    await expect(downloadTachograph(card)).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      message: expect.stringContaining('Russian'),
    });
    expect(card.seen.filter((command) => command.startsWith('002A'))).toEqual([]);
  });

  test('has no block for a file that the card lacks', async () => {
    let last: unknown;
    const card = small({ 'gen2/C109': undefined, 'gen2/0507': undefined });
    const file = await downloadTachograph(card, { onProgress: (report) => (last = report) });
    expect(tagsOf(file).filter((tag) => /^(C109|0507)/.test(tag))).toEqual(['050700', '050701']);
    expect(last).toEqual({ done: file.length, total: file.length });
  });

  test.each([
    ['0504', { 'gen1/0504': { length: 500 } }],
    ['0504', { 'gen2/0504': undefined }],
    ['0002', { 'mf/0002': undefined }],
    ['0005', { 'mf/0005': undefined }],
    ['0501', { 'gen1/0501': '01 0000 01 01 0258 FFFF 01' }],
    ['0501', { 'gen2/0501': '01 0100' }],
    ['C101', { 'gen2/C101': certificate(33, 160) }],
    ['C108', { 'gen2/C108': { length: 204 } }],
    ['0525', { 'gen2/0501': '01 0101 01 01 0258 0001 0001 0001 0001 0001' }],
  ])('is broken in %s by %j', async (id, changes) => {
    await expect(downloadTachograph(small(changes))).rejects.toMatchObject({
      code: 'PROTOCOL',
      file: `file ${id}`,
    });
  });

  test.each([
    ['00B001F4', '006281', 'PROTOCOL'],
    ['00B001F4', '6982', 'CARD_STATUS'],
    ['802A9000', '6985', 'CARD_STATUS'],
    ['00A4020C020002', '6581', 'CARD_STATUS'],
    ['002A9E9A80', '009000', 'PROTOCOL'],
  ])('fails whole when %s is answered %s', async (start, answer, code) => {
    const card = channelOf(small(), (command) => (command.startsWith(start) ? answer : undefined));
    await expect(downloadTachograph(card)).rejects.toMatchObject({ code });
  });

  test.each([
    ['workshop', 1],
    ['workshop', 2],
    ['control', 1],
    ['company', 2],
  ])('is refused for a %s card of generation %i', async (cardKind, generation) => {
    const card = specimen('tachograph', { cardKind, generation });
    const error = await failureOf(downloadTachograph(card));
    expect(error).toMatchObject({
      code: 'UNSUPPORTED',
      message: expect.stringContaining(cardKind),
    });
    expect(card.seen.filter((command) => command.startsWith('002A'))).toEqual([]);
  });

  test('does not reset a card of another type', async () => {
    const card = { ...specimen('piv'), reset: expect.unreachable };
    await expect(downloadTachograph(card)).rejects.toMatchObject({ code: 'UNKNOWN_CARD' });
  });

  test('stops at an abort, is kept out of the trace, and can be done again', async () => {
    const [stop, events] = [new AbortController(), []];
    const simulated = createSpecimen('tachograph', { generation: 1, surname: 'SPECIMEN-X' });
    const card = await (
      await readerWith(simulated, { trace: ({ hex }) => events.push(hex) })
    ).connect();
    const onProgress = ({ done }) => done > 2000 && stop.abort();
    const error = await failureOf(downloadTachograph(card, { signal: stop.signal, onProgress }));
    expect(error.code).toBe('ABORTED');
    expect(toHex(await downloadTachograph(card))).toContain(ascii('SPECIMEN-X'));
    expect(events.join().replaceAll(' ', '')).not.toContain(ascii('SPECIMEN-X'));
  });
});

test.each([
  ['a reading', readCard],
  ['a download', downloadTachograph],
  ['storing the date', (card) => storeTachographDownloadDate(card, { consent: true })],
])('%s does not take a corrupt second application for generation 1', async (_, call) => {
  const card = channelOf(createSpecimen('tachograph'), (command) =>
    command.endsWith(ascii('SMRDT')) ? '6400' : undefined,
  );
  await expect(call(card)).rejects.toMatchObject({ code: 'CARD_STATUS', sw: 0x6400 });
});

describe('the download date', () => {
  const date = new Date('2040-05-06T07:08:09Z');

  test.each([1, 2])('is stored in each of %i applications', async (generation) => {
    const card = specimen('tachograph', { generation });
    await storeTachographDownloadDate(card, { consent: true, date });
    expect(card.seen.filter((command) => !HARMLESS.test(command))).toEqual(
      Array(generation).fill(`00D6000004${(date / 1000).toString(16).toUpperCase()}`),
    );
    expect((await readCard(card)).lastDownloadDate).toBe('2040-05-06');
  });

  test.each([
    [undefined, 'CONSENT_REQUIRED'],
    [{ consent: 'yes' }, 'CONSENT_REQUIRED'],
    [{ consent: true, date: new Date(Number.NaN) }, 'INVALID_ARGUMENT'],
    [{ consent: true, date: '2030-01-01' }, 'INVALID_ARGUMENT'],
  ])('is not stored with %j', async (options, code) => {
    const card = small();
    const error = await failureOf(storeTachographDownloadDate(card, options));
    expect([error.code, card.seen]).toEqual([code, []]);
  });

  test('is not stored on a workshop card', async () => {
    const card = specimen('tachograph', { cardKind: 'workshop' });
    await expect(storeTachographDownloadDate(card, { consent: true })).rejects.toMatchObject({
      reason: 'not-a-driver-card',
    });
    expect(card.seen.filter((command) => !HARMLESS.test(command))).toEqual([]);
  });
});

test.each([
  ['50 E1', 'А'],
  ['55 B4', 'Є'],
  ['09 D0', 'Ğ'],
  ['10 AA', 'Ș'],
  ['63 C4', 'Ä'],
  ['FF FF', undefined],
])('a name of %s is %s', async (hex, surname) => {
  const holder = `33${'00'.repeat(64)}${hex}20${'FF'.repeat(69)}${'00'.repeat(6)}`;
  expect(await readCard(small({ 'gen1/0520': holder }))).toEqual({
    type: 'tachograph',
    cardKind: 'driver',
    generation: 2,
    surname,
  });
});
