import { downloadTachograph, identifyCard, readCard, verifyCard } from '@acr3901/cards';
import { fromHex, toHex } from '@acr3901/codec';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { describeWith } from '@acr3901-internal/testing/needs';
import { blocksOf } from '@acr3901-internal/testing/specimens/ddd';
import { mockSignature, modelCard } from '@acr3901-internal/testing/specimens/models';
import { describe, expect, onTestFinished, test } from 'vitest';
import { simText } from '../../../packages/cards/src/cards/sim/text.js';
import { caseNamed, cases, comparable, expectedOf, missing, standard } from './vectors.js';

/** With the type known, as the specifications count them. */
const APDUS = {
  'piv-gsa-46': 25,
  'tachograph-gen1': 10,
  'tachograph-gen2v2': 10,
  'emv-cb-pse': 10,
  'emv-no-directory': 18,
  'sim-sysmoisim': 7,
  'sim-gsm-pin': 9,
  'openpgp-smartpgp': 4,
};

/** Beyond those counts: an eGK's update status, and the name of US Debit. */
const MORE_APDUS = { 'egk-specimen': 1, 'emv-no-directory': 1 };

const LINKS = {
  Bluetooth: (simulator, options) => openBluetooth(simulator, options),
  USB: (simulator, options) => openUsb(simulator.usb(), options),
};

const modelled = cases.filter(({ files, card }) => files ?? card);

/** Every text of a result that is long enough not to occur by chance. */
const textsOf = (value) =>
  typeof value === 'object'
    ? Object.values(value).flatMap(textsOf)
    : [String(value)].filter(({ length }) => length >= 6);

describeWith('the card vectors', missing, () => {
  test('cover every type', () => {
    expect(new Set(modelled.map(({ type }) => type)).size).toBe(11);
  });

  describe.each(Object.keys(LINKS))('over %s', (link) => {
    async function connect(vector) {
      const model = modelCard(vector);
      const events = [];
      const simulator = new SimulatedReader({ card: { ...model, reset: model.restart } });
      const reader = await LINKS[link](simulator, { trace: (event) => events.push(event) });
      onTestFinished(() => reader.close());
      return { card: await reader.connect(), seen: model.seen, events };
    }

    test.each(modelled)('$id gives its fields, and none of them to the trace', async (vector) => {
      const { card, events } = await connect(vector);
      expect(await identifyCard(card)).toBe(vector.type);
      const { type, ...fields } = await readCard(card, { photo: true });
      expect(comparable({ type, ...fields })).toStrictEqual(expectedOf(vector));

      const trace = events.map(({ hex = '', summary }) => hex.replaceAll(' ', '') + summary).join();
      expect(events.length).toBeGreaterThan(4);
      for (const text of [...textsOf(fields), ...(vector.card?.secrets ?? [])]) {
        expect(trace).not.toContain(toHex(Buffer.from(text)));
        // Every trace holds AIDs and runs of zeros.
        if (!/^[A0]000/.test(text)) expect(trace).not.toContain(text);
      }
    });

    test('a payment card that needs a transaction gets one only when it is allowed', async () => {
      const vector = caseNamed('emv-no-directory');
      const { card, seen } = await connect(vector);
      const data = await readCard(card, { type: 'emv', emvTransaction: true });
      expect(data).toStrictEqual(expectedOf(vector, vector.expectedWithGpo));
      expect(seen.filter((command) => command.startsWith('80A8'))).toHaveLength(1);
      expect(seen).toHaveLength(23);
    });

    test.each([
      ['tachograph-gen1', 148],
      ['tachograph-gen2v2', 580],
    ])('%s downloads in %i APDUs, each signature after its file', async (id, apdus) => {
      const vector = caseNamed(id);
      const { card, seen } = await connect(vector);
      const file = await downloadTachograph(card);
      const blocks = blocksOf(file);
      expect(file).toHaveLength(vector.download.length);
      expect(blocks.map(({ tag, value }) => `${tag}:${value.length}`).join(' ')).toBe(
        vector.download.blocks,
      );
      for (const [i, { tag, value }] of blocks.entries()) {
        const { mf, gen1, gen2 } = vector.card.files;
        const stored = (tag.endsWith('00') ? { ...mf, ...gen1 } : gen2)?.[tag.slice(0, 4)];
        const isSignature = /[13]$/.test(tag);
        const content = () => (typeof stored === 'string' ? stored : '00'.repeat(stored.length));
        expect(toHex(value)).toBe(
          isSignature ? toHex(mockSignature(blocks[i - 1].value, value.length)) : content(),
        );
      }
      expect(seen).toHaveLength(apdus);
    });
  });

  test.each(modelled)('$id takes the APDUs that its specification counts', async (vector) => {
    const { fields = APDUS[vector.id], withPhoto = fields } = vector.apdus ?? {};
    const count = async (photo) => {
      const card = modelCard(vector);
      await readCard(card, { type: vector.type, photo });
      return card.seen.length;
    };
    expect(await count(false)).toBe(fields + (MORE_APDUS[vector.id] ?? 0));
    if (vector.expected.photo) expect(await count(true)).toBe(withPhoto);
  });

  test.each(modelled)('$id is recognised without an ATR', async (vector) => {
    const data = await readCard({ ...modelCard(vector), atr: undefined }, { photo: true });
    expect(comparable(data)).toStrictEqual(expectedOf(vector));
  });

  test.each(cases.filter(({ signatures }) => signatures))(
    '$id does not pass on the strength of its own certificate',
    async (vector) => {
      const { issuer } = await verifyCard(modelCard(vector));
      expect(issuer).toEqual({ result: 'failed', reason: 'unknown-issuer' });
    },
  );

  test("a SIM's text is read in each coding", () => {
    const { pairs } = standard.simText;
    expect(pairs.map(([hex]) => [hex, simText(fromHex(hex))])).toEqual(pairs);
  });
});
