import { createHash } from 'node:crypto';
import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { specimenRoot, specimenTachographRoots } from '@acr3901/simulator/specimens';
import { describeWith, lacking, outsideData, readJson } from '@acr3901-internal/testing/needs';
import { damage, outcome, runs, thrownBy } from '@acr3901-internal/testing/properties';
import { blocksOf, fileOf } from '@acr3901-internal/testing/specimens/ddd';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openCertificate, parseRoots } from '../src/cards/tachograph/certificates.js';
import {
  downloadTachograph,
  europeanTachographRoots,
  tachographHolder,
  verifyTachograph,
} from '../src/index.js';
import { specimen } from './support.js';

const anchors = specimenTachographRoots();
const file = await downloadTachograph(specimen('tachograph'));
const blocks = blocksOf(file);
const verify = (changed, options = {}) =>
  verifyTachograph(fileOf(changed), { anchors, ...options });
const without = (pattern) => blocks.filter(({ tag }) => !pattern.test(tag));
const replacing = (tag, change) =>
  blocks.map((block) => (block.tag === tag ? { tag, value: change(block.value) } : block));
const flip = (at) => (value) => value.map((byte, i) => (i === at ? byte ^ 1 : byte));

test.each([
  [{ generation: 1 }, {}, [11]],
  [{}, { version: 1, linkCertificate: 'present' }, [11, 13]],
  ...['p256', 'p384', 'p521', 'brainpoolP256r1', 'brainpoolP384r1', 'brainpoolP512r1'].map(
    (curve) => [{}, { curve }, [11, 19]],
  ),
])('a specimen %j %j is valid under its own roots alone', async (fields, options, counts) => {
  const ddd = await downloadTachograph(specimen('tachograph', fields, options));
  const { valid, ...generations } = verifyTachograph(ddd, { anchors });
  expect(valid).toBe(true);
  expect(Object.values(generations).map(({ files }) => Object.keys(files).length)).toEqual(counts);
  const { valid: isEuropean, ...untrusted } = verifyTachograph(ddd);
  expect(isEuropean).toBe(false);
  for (const check of Object.values(untrusted))
    expect(check).toMatchObject({ chain: false, reason: 'unknown-issuer' });
});

test.each([
  [
    'a changed file',
    replacing('050400', flip(9000)),
    { generation1: { files: { '0504': 'invalid', '0505': 'valid' } } },
  ],
  [
    'a changed signature',
    replacing('053003', flip(5)),
    { generation2: { files: { '0530': 'invalid' } } },
  ],
  ['no signature', without(/^050703/), { generation2: { files: { '0507': 'unsigned' } } }],
  ['no activities', without(/^05040[01]/), { generation1: { missing: ['0504'] } }],
  ['no loads', without(/^0529/), { generation2: { missing: ['0529'] } }],
  [
    'no certificate',
    without(/^C10102/),
    { generation2: { reason: 'missing', missing: ['C101'], files: { '0501': 'invalid' } } },
  ],
  ['no generation 1', without(/0[01]$/), { generation2: { chain: true } }],
  ...[
    ['C10000', 150],
    ['C10800', 3],
  ].map(([tag, at]) => [
    `a changed ${tag}`,
    replacing(tag, flip(at)),
    { generation1: { reason: 'bad-signature' } },
  ]),
  ...['C10102', 'C10802'].map((tag) => [
    `a changed ${tag}`,
    replacing(tag, flip(200)),
    { generation2: { reason: 'bad-signature', files: { '0501': 'valid' } } },
  ]),
])('%s is not valid', (_, changed, expected) => {
  expect(verify(changed)).toMatchObject({ valid: false, ...expected });
});

test('the date of the last download needs no signature', () => {
  expect(verify([...blocks, { tag: '050E00', value: new Uint8Array(4) }]).valid).toBe(true);
});

test('dates are judged at the given time', () => {
  const reasons = (at) => {
    const { generation1, generation2 } = verify(blocks, { at: new Date(at) });
    return [generation1.reason, generation2.reason];
  };
  expect(reasons('2019-12-31')).toEqual([undefined, 'expired']);
  expect(reasons('2050-01-02')).toEqual(['expired', 'expired']);
});

test.each([
  ['cut off', file.subarray(0, -1)],
  ['cut off', concatBytes(file, [5])],
  ['twice', concatBytes(file, fileOf([blocks[2]]))],
  ['empty', new Uint8Array()],
  ['no block', Buffer.from('Hello, world')],
])('a file that is %s is refused', (fault, bytes) => {
  expect(thrownBy(() => verifyTachograph(bytes))).toMatchObject({
    code: 'PROTOCOL',
    message: expect.stringContaining(fault),
  });
});

test.each([
  ['text'],
  [file, { at: '2030' }],
  [file, { anchors: anchors[0] }],
  [file, { anchors: [specimenRoot()] }],
])('bad argument %#', (ddd, options) => {
  expect(thrownBy(() => verifyTachograph(ddd, options)).code).toBe('INVALID_ARGUMENT');
});

test('a damaged certificate never passes, and never throws', () => {
  const small = blocks.filter(({ tag }) => /^(C10[018]|0501)/.test(tag));
  const certificates = small.filter(({ tag }) => tag[0] === 'C');
  const own = { anchors: anchors.slice(0, 2) };
  fc.assert(
    fc.property(fc.constantFrom(...certificates), damage, (block, spoil) => {
      const value = spoil(block.value);
      // Zeros after the end of a certificate are padding.
      fc.pre(!toHex(value).startsWith(toHex(block.value)));
      const result = verify(
        small.map((each) => (each === block ? { ...block, value } : each)),
        own,
      );
      expect(result[block.tag.endsWith('0') ? 'generation1' : 'generation2'].chain).toBe(false);
      outcome(() => tachographHolder(spoil(file.subarray(0, 800))));
    }),
    runs(200),
  );
});

test('a file names its holder', () => {
  expect(tachographHolder(file)).toMatchObject({
    givenNames: 'Małgorzata',
    documentNumber: 'SPECIMEN00000100',
  });
  expect(() => tachographHolder(fileOf(without(/^0520/)))).toThrow('0520');
});

const path = outsideData('signing.json');
describeWith('the vectors', lacking(path), () => {
  const vectors = readJson(path);
  const bytes = (hex) => fromHex(vectors.shared[hex] ?? hex);
  const ofKind = (wanted) => vectors.cases.filter(({ kind }) => kind === wanted);

  test('have the fingerprints of the bundled roots', () => {
    expect(
      europeanTachographRoots().map((root) => toHex(createHash('sha256').update(root).digest())),
    ).toEqual(
      vectors.anchors.filter(({ name }) => /tachograph/.test(name)).map(({ sha256 }) => sha256),
    );
  });

  test.each(ofKind('tachograph-certificate'))('$id', ({ generation, certificate, expected }) => {
    const opened = openCertificate(generation, bytes(certificate), parseRoots()[generation][0]);
    if (!expected.valid) return expect(opened).toBeUndefined();
    const { holder, authorisation, expires, modulus, point } = expected;
    expect(opened).toMatchObject({ holder, authorisation, end: Date.parse(expires) / 1000 });
    expect(toHex(opened.key.modulus ?? opened.key.point)).toBe(modulus ?? point);
  });

  test.each(ofKind('tachograph-download'))('$id', ({ download, anchors, at, expected }) => {
    expect(
      verifyTachograph(bytes(download), { anchors: anchors.map(bytes), at: new Date(at) }),
    ).toMatchObject({ valid: false, ...expected });
  });
});
