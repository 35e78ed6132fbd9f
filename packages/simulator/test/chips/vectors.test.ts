import { fromHex, toHex } from '@acr3901/codec';
import { fixture } from '@acr3901-internal/testing/needs';
import { expect, test } from 'vitest';
import { memoryChip, restoreChip } from '../../src/chips/index.js';
import { attach, bench } from './bench.js';

const vectors = fixture('memory-cards.json').vectors;

/** How often a chip must have refused a vector's secret to give each answer. */
const EARLIER_FAILURES = {
  'AT88SC153 90 00': 3,
  'AT88SC1608 90 00': 7,
  'SLE4428 90 07': 4,
  'SLE4428 90 00': 7,
  'SLE4442 90 01': 1,
  'SLE4442 90 00': 2,
  'SLE4404 63 00': 64,
  'AT88SC102 63 00': 8,
};

/** The commands that bring a new chip to the contents that a read shows. */
const CONTENTS = {
  'FD FE 90 00': ['FF 20 00 00 02 FF FF', 'FF D1 01 01 01 FF', 'FF D1 01 08 01 FF'],
  'AB CD F0 FF FF FF 90 00': [
    'FF 20 00 00 03 FF FF FF',
    'FF D0 00 20 02 AB CD',
    'FF D1 00 00 04 A2 13 10 91',
  ],
  'F0 FF FE 7F 90 00': [
    'FF 20 00 00 03 FF FF FF',
    'FF D1 00 00 04 A2 13 10 91',
    'FF D1 00 10 01 FF',
    'FF D1 00 1F 01 FF',
  ],
  'FC FF 90 00': ['FF 20 08 0A 02 00 00', 'FF 20 08 0A 02 00 00'],
};

function prepare({ card, operation, apdu, response, expected, arguments: given }) {
  const outcome = expected?.outcome;
  if (outcome === 'accepted' && operation === 'verifyPassword') {
    const saved = memoryChip(card).save();
    const configuration = fromHex(String(saved.configuration));
    const entry = (card === 'AT88SC153' ? 0x30 : 0x40) + 8 * given.set;
    configuration.set(fromHex(given.password), entry + (given.kind === 'read' ? 5 : 1));
    return attach(restoreChip({ ...saved, configuration: toHex(configuration) }));
  }
  if (outcome === 'accepted') return bench(card, { code: given.code });
  if (outcome === 'rejected' || outcome === 'locked') {
    const rig = bench(card, card === 'SLE4442' ? { code: '00 00 00' } : {});
    rig.send(...Array(EARLIER_FAILURES[`${card} ${response}`] ?? 0).fill(apdu));
    return rig;
  }
  const rig = bench(card, response?.startsWith('AB CD F0') ? { appendProtection: true } : {});
  rig.send(...(CONTENTS[response] ?? []));
  if (operation === 'getAuthenticationResponse') rig.send('FF 84 00 00 08 00 A0 010203040506');
  return rig;
}

test.each(vectors.filter(({ response }) => response))(
  '$card $operation: $apdu can answer $response',
  (vector) => {
    expect(prepare(vector).send(vector.apdu)).toBe(vector.response);
  },
);

test.each(vectors.filter(({ response }) => !response))(
  '$card $operation: $apdu succeeds',
  (vector) => {
    const bytes = vector.apdu.split(' ');
    const length = bytes.length === 5 ? Number.parseInt(bytes[4], 16) : 0;
    expect(prepare(vector).send(vector.apdu)).toMatch(new RegExp(`^(.. ){${length}}90 00$`));
  },
);
