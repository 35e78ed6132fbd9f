// The specimens and the card readers are two readings of each card's description. Here they meet.
import { execFileSync } from 'node:child_process';
import {
  CARD_TYPES,
  downloadTachograph,
  readCard,
  storeTachographDownloadDate,
  verifyCard,
} from '@acr3901/cards';
import {
  createSpecimen,
  restoreSpecimen,
  SPECIMEN_TYPES,
  specimenRoot,
} from '@acr3901/simulator/specimens';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { VARIANTS } from '@acr3901-internal/testing/specimens/variants';
import { describe, expect, test } from 'vitest';
import { blocks, LINKS, withOurs } from './ours.js';

/** What readCard works out for itself, where the specimen was not given it. */
const DERIVED = {
  'estonian-id': ['sex', 'birthDate'],
  piv: ['fascn'],
};

/** What the card holds and readCard leaves unread, as it would cost more APDUs. */
const UNREAD = {
  'estonian-id': ['issueDate', 'issuer'],
  'german-egk': ['documentNumber'],
  'italian-cns': ['documentNumber'],
};

const without = (object, names = []) =>
  Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)));

test('there is a specimen of each type', () => {
  expect([...SPECIMEN_TYPES].sort()).toEqual([...CARD_TYPES].sort());
});

describe.each(Object.keys(LINKS))('over %s', (link) => {
  test.each(VARIANTS)(
    'readCard gives the fields of the %s %s',
    async (type, _, fields, options) => {
      const card = createSpecimen(type, fields, options);
      const before = card.save();
      const emvTransaction = Boolean(options?.needsTransaction);
      const data = await withOurs(
        card,
        (channel) => readCard(channel, { photo: true, emvTransaction }),
        LINKS[link],
      );
      const given = { type, ...without(card.fields, UNREAD[type]) };
      expect(data).toMatchObject(given);
      expect(Object.keys(without(data, DERIVED[type])).sort()).toEqual(
        Object.keys(without(given, DERIVED[type])).sort(),
      );
      if (!emvTransaction) expect(card.save()).toEqual(before);
    },
  );
});

test.each(VARIANTS.filter(([type]) => type === 'belgian-id'))(
  'the signatures of the %s %s hold',
  async (type, _, fields, options) => {
    const verify = (channel) => verifyCard(channel, { photo: true, anchors: [specimenRoot()] });
    const { issuer } = await withOurs(createSpecimen(type, fields, options), verify);
    expect(issuer.result).toBe('passed');
  },
);

describe('a tachograph card', () => {
  test.each([
    [{ generation: 1 }, {}, 26_493, []],
    [{}, {}, 122_934, Array(19).fill(64)],
    [
      {},
      {
        version: 1,
        curve: 'p521',
        linkCertificate: 'absent',
        longestRead: 200,
        selectsMasterFile: false,
      },
      67_979,
      Array(13).fill(132),
    ],
  ])('%j %j downloads whole after it has been read', async (fields, options, size, signatures) => {
    const ddd = await withOurs(createSpecimen('tachograph', fields, options), async (card) => {
      await readCard(card);
      return downloadTachograph(card);
    });
    const lengths = (kind) =>
      blocks(ddd)
        .filter(({ name }) => name.endsWith(kind))
        .map(({ value }) => value.length);
    expect([blocks(ddd)[0].name, lengths('01'), lengths('03')]).toEqual([
      '000200',
      Array(11).fill(128),
      signatures,
    ]);
    expect(ddd.length).toBe(size);
  });

  test('keeps its download date when it is saved', async () => {
    const card = createSpecimen('tachograph');
    const date = new Date('2030-05-06T07:08:09Z');
    await withOurs(card, (channel) =>
      storeTachographDownloadDate(channel, { consent: true, date }),
    );
    const restored = restoreSpecimen(JSON.parse(JSON.stringify(card.save())));
    expect((await withOurs(restored, readCard)).lastDownloadDate).toBe('2030-05-06');
  });
});

describeWith('libjpeg', lacking('djpeg'), () => {
  test.each([
    ['thai-id', 'P6\n297 355\n'],
    ['belgian-id', 'P5\n140 200\n'],
  ])('opens the photo of the %s without a warning', async (type, header) => {
    const { photo } = await withOurs(createSpecimen(type), (card) =>
      readCard(card, { photo: true }),
    );
    const pixels = execFileSync('djpeg', ['-strict'], { input: photo });
    expect(pixels.toString('latin1', 0, header.length)).toBe(header);
  });
});
