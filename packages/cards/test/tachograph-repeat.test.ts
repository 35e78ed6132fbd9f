import { createHash } from 'node:crypto';
import { toHex } from '@acr3901/codec';
import {
  createSpecimen,
  restoreSpecimen,
  specimenTachographRoots,
} from '@acr3901/simulator/specimens';
import { fixture } from '@acr3901-internal/testing/needs';
import { damage, runs } from '@acr3901-internal/testing/properties';
import { blocksOf, fileOf } from '@acr3901-internal/testing/specimens/ddd';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { downloadTachograph, verifyTachograph } from '../src/index.js';
import { channelOf } from './support.js';

const anchors = specimenTachographRoots('p256');

function cardAfter(days, fields = {}) {
  const card = createSpecimen('tachograph', fields);
  card.drive(days);
  return card;
}

const fullDownloads = new Map();
function fullAfter(days) {
  if (!fullDownloads.has(days))
    fullDownloads.set(days, downloadTachograph(channelOf(cardAfter(days))));
  return fullDownloads.get(days);
}

/** A download, with the number of bytes that it asked READ BINARY for. */
async function repeat(card, options) {
  const channel = channelOf(card);
  const file = await downloadTachograph(channel, { anchors, ...options });
  const reads = channel.seen.filter((command) => command.startsWith('00B0'));
  return {
    file,
    read: reads.reduce((sum, command) => sum + Number.parseInt(command.slice(8), 16), 0),
  };
}

const isSignature = ({ tag }) => /[13]$/.test(tag);
const dataOf = (file) =>
  blocksOf(file)
    .filter((block) => !isSignature(block))
    .map(({ tag, value }) => `${tag} ${Buffer.from(value).toString('base64')}`);

// Activities wrap after day 144, vehicles after day 146, places after day 92 and loads after 568.
test.each([
  [0, 0],
  [0, 1],
  [0, 7],
  [88, 95],
  [142, 149],
  [336, 343],
  [564, 571],
])('from day %i to day %i little is read', async (before, now) => {
  const reports = [];
  const { file, read } = await repeat(cardAfter(now), {
    previous: await fullAfter(before),
    onProgress: (report) => reports.push(report),
  });
  expect(dataOf(file)).toEqual(dataOf(await fullAfter(now)));
  // Certificates and pointers take 1,600 bytes, and a week's records 3,400. A wrong guess takes more.
  expect(read).toBeLessThan(1700 + 520 * (now - before));
  expect(reports.every(({ done }, i) => done > (reports[i - 1]?.done ?? 0))).toBe(true);
  expect(reports.at(-1)).toEqual({ done: file.length, total: file.length });
});

/** Ways to make an old download mislead. Each gets its blocks and those that the card has now. */
const misleading = fc.oneof(
  // A record that has changed in place since, or a damaged old copy.
  fc.tuple(fc.nat(), fc.nat()).map(([which, at]) => (old) => {
    const { value } = old[which % old.length];
    value[at % value.length] ^= 0xff;
  }),
  // Whole laps: the pointers are where they were, and the records are not.
  fc.constant((old, now) => {
    for (const [i, { tag, value }] of old.entries()) {
      if (tag.startsWith('05')) value.set(now[i].value.subarray(0, tag.startsWith('0504') ? 4 : 2));
    }
  }),
  // Pointers that lead anywhere, or outside their files.
  fc.uint8Array({ minLength: 4, maxLength: 4 }).map((pointers) => (old) => {
    for (const { tag, value } of old) if (tag.startsWith('05')) value.set(pointers);
  }),
  // Today's signatures over old data.
  fc.constant((old, now) => {
    for (const [i, block] of old.entries()) if (isSignature(block)) block.value = now[i].value;
  }),
);

test('whatever `previous` is, the result is that of a full download', async () => {
  const day = fc.constantFrom(0, 7, 88, 95, 142, 149, 336, 343, 564, 571);
  const spoiling = fc.option(damage, { freq: 2 });
  await fc.assert(
    fc.asyncProperty(
      day,
      day,
      fc.array(misleading, { maxLength: 3 }),
      spoiling,
      async (before, now, edits, spoil) => {
        const [old, full] = [blocksOf(await fullAfter(before)), await fullAfter(now)];
        for (const edit of edits) edit(old, blocksOf(full));
        const previous = Buffer.from(spoil ? spoil(fileOf(old)) : fileOf(old));
        const untouched = Buffer.from(previous);
        const { file } = await repeat(cardAfter(now), { previous });
        expect(dataOf(file)).toEqual(dataOf(full));
        expect(verifyTachograph(file, { anchors }).valid).toBe(true);
        expect(previous.equals(untouched)).toBe(true);
      },
    ),
    runs(25),
  );
});

test("another card's download changes nothing, and one with other numbers is not tried", async () => {
  const other = await downloadTachograph(channelOf(cardAfter(7, { surname: 'SPECIMEN-B' })));
  expect(dataOf((await repeat(cardAfter(7), { previous: other })).file)).toEqual(
    dataOf(await fullAfter(7)),
  );
  other[8] ^= 1;
  expect((await repeat(cardAfter(7), { previous: other })).read).toBe(
    (await repeat(cardAfter(7))).read,
  );
});

test('without its root, generation 1 is read in full, and generation 2 is not', async () => {
  const { file, read } = await repeat(cardAfter(0), {
    previous: await fullAfter(0),
    anchors: undefined,
  });
  expect(dataOf(file)).toEqual(dataOf(await fullAfter(0)));
  expect(read).toBeGreaterThan(24_000);
  expect(read).toBeLessThan(27_000);
});

test('a download that was cut off goes on from its last whole file', async () => {
  const [card, partials] = [cardAfter(7), []];
  let left = 500;
  const failing = channelOf(card, () => {
    if (left-- === 0) throw new Error('The link dropped.');
  });
  await expect(
    downloadTachograph(failing, { onPartial: (bytes) => partials.push(bytes) }),
  ).rejects.toThrow('dropped');
  const full = await fullAfter(7);
  for (const partial of partials)
    expect(isSignature(blocksOf(partial).at(-1)) || blocksOf(partial).at(-1).tag[0] === 'C').toBe(
      true,
    );
  const partial = partials.at(-1);
  expect(toHex(full).startsWith(toHex(partial))).toBe(true);

  card.reset();
  const { file, read } = await repeat(card, { previous: partial });
  expect(dataOf(file)).toEqual(dataOf(full));
  expect(read).toBeLessThan(full.length - partial.length + 2000);
  // The last download still serves for the files that were not reached.
  card.reset();
  expect(
    (await repeat(card, { previous: [partial, undefined, await fullAfter(0)] })).read,
  ).toBeLessThan(4000);
});

test('a specimen keeps what it has driven when it is saved', async () => {
  const card = restoreSpecimen(JSON.parse(JSON.stringify(cardAfter(88).save())));
  expect(dataOf((await repeat(card)).file)).toEqual(dataOf(await fullAfter(88)));
  card.drive(7);
  expect(dataOf((await repeat(card)).file)).toEqual(dataOf(await fullAfter(95)));
  expect(dataOf(await fullAfter(88))).not.toEqual(dataOf(await fullAfter(95)));
  expect(() => card.drive(-1)).toThrow('days must be');
});

test.each([
  [
    fixture('simulator-specimens-v1.json').find(({ card }) => card.model === 'tachograph').card,
    'c35cef32181e7fbb5a6e16d90b44b240d15b47416cf89430cb105b161f1c516d',
  ],
  [
    fixture('simulator-specimen-v1-driven.json'),
    'c3d785e6574610110f4f438b2287cb6320c005162ab32590f9b3f6f59a143f4c',
  ],
])(
  'stored specimen %# gives the download that it gave when it was saved',
  async (saved, sha256) => {
    const { file } = await repeat(restoreSpecimen(saved));
    expect(createHash('sha256').update(file).digest('hex')).toBe(sha256);
  },
);
