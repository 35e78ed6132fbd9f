import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyChain } from '@acr3901/pki';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { damage, outcome, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { der, extension, issue, KEYS, nameOf } from './issue.js';

const at = new Date('2030-01-01T00:00:00Z');
const constraints = (...fields) => extension('551D13', der(0x30, ...fields), true);
const usage = (bits) => extension('551D0F', der(3, bits), true);
const purposes = (last) => extension('551D25', der(0x30, der(6, `2B060105050703${last}`)));
const authorityId = (...fields) => extension('551D23', der(0x30, ...fields));

/** The terms of a sound chain with these keys, from the leaf to the root. */
const soundChain = (keys, hash) =>
  keys.map((key, i) => {
    const above = Math.min(i + 1, keys.length - 1);
    return {
      ...{ version: 'A003020102', serial: i + 1, from: '200101000000Z', until: '20600101000000Z' },
      ...{ key, hash, signer: keys[above], subject: `SPECIMEN ${i}`, issuer: `SPECIMEN ${above}` },
      extensions: {
        constraints: i > 0 && constraints('0101FF', der(2, [i - 1])),
        usage: usage(i > 0 ? '0106' : '06C0'),
        purposes: i === 0 && purposes('02'),
        id: extension('551D0E', der(4, [i])),
        authorityId: authorityId(der(0x80, [above])),
      },
    };
  });

const extensions = (changes) => (terms) => ({ extensions: { ...terms.extensions, ...changes } });

/** Each way to spoil a certificate: where in a chain of four it must be noticed, and as what. */
const FAULTS = {
  expired: [3, 'expired', () => ({ until: '291231235959Z' })],
  'expiring this second': [0, 'expired', () => ({ until: '300101000000Z' })],
  'not yet valid': [1, 'expired', () => ({ from: '300101000001Z' })],
  'a 13th month': [0, 'malformed', () => ({ until: '351301000000Z' })],
  'a time without seconds': [0, 'malformed', () => ({ until: '3501010000Z' })],
  'another signer': [
    1,
    'bad-signature',
    ({ signer }) => ({ signer: KEYS[KEYS.indexOf(signer) === 0 ? 1 : 0] }),
  ],
  'another issuer': [1, 'unknown-issuer', () => ({ issuer: 'SPECIMEN X' })],
  'a name that is not UTF-8': [0, 'malformed', () => ({ subject: Buffer.of(0xd8, 0x50) })],
  'its own issuer': [0, 'unknown-issuer', ({ subject }) => ({ issuer: subject })],
  'two algorithms': [0, 'malformed', () => ({ signedHash: 'sha1' })],
  'a point off its curve': [
    0,
    'malformed',
    () => ({ key: { spki: Buffer.from(KEYS[2].spki).fill(1, 60) } }),
  ],
  'a primitive SEQUENCE': [
    0,
    'malformed',
    () => ({ editSigned: (bytes) => bytes.fill(0x10, 0, 1) }),
  ],
  'an ENUMERATED version': [0, 'malformed', () => ({ version: 'A0030A0102' })],
  'version 1': [1, 'wrong-role', () => ({ version: '', extensions: {} })],
  'extensions in version 1': [1, 'malformed', () => ({ version: '' })],
  'no constraints': [1, 'wrong-role', extensions({ constraints: false })],
  'no authority': [3, 'wrong-role', extensions({ constraints: constraints() })],
  'a path too long': [2, 'wrong-role', extensions({ constraints: constraints('0101FF020100') })],
  'a negative path': [1, 'malformed', extensions({ constraints: constraints('0101FF0201FF') })],
  'no right to issue': [1, 'wrong-role', extensions({ usage: usage('0780') })],
  'only for encryption': [0, 'wrong-role', extensions({ usage: usage('0520') })],
  'an empty usage': [0, 'malformed', extensions({ usage: usage('00') })],
  'a leaf for servers': [0, 'wrong-role', extensions({ purposes: purposes('01') })],
  'an issuer for servers': [1, 'wrong-role', extensions({ purposes: purposes('01') })],
  'an extension twice': [0, 'malformed', extensions({ again: usage('06C0') })],
  'an unknown critical extension': [
    2,
    'wrong-role',
    extensions({ other: extension('2A0304', '0500', true) }),
  ],
  'name constraints': [
    1,
    'wrong-role',
    extensions({
      other: extension('551D1E', der(0x30, der(0xa0, der(0x30, der(0xa4, nameOf('X')))))),
    }),
  ],
  "another key's id": [0, 'bad-signature', extensions({ authorityId: authorityId('800177') })],
  "another issuer's serial": [
    0,
    'bad-signature',
    extensions({ authorityId: authorityId(der(0xa1, der(0xa4, nameOf('SPECIMEN 2'))), '820177') }),
  ],
  "another issuer's issuer": [
    0,
    'bad-signature',
    extensions({ authorityId: authorityId(der(0xa1, der(0xa4, nameOf('X'))), '820102') }),
  ],
  'a proxy': [
    0,
    'wrong-role',
    extensions({ other: extension('2B0601050507010E', '300C300A06082B06010505071501') }),
  ],
  'address blocks': [
    0,
    'wrong-role',
    extensions({ other: extension('2B06010505070107', '300C300A0402000130040302000A') }),
  ],
  'a type for servers': [
    0,
    'wrong-role',
    extensions({ other: extension('6086480186F8420101', '03020640') }),
  ],
  'broken alternative names': [0, 'malformed', extensions({ other: extension('551D11', '0500') })],
  'broken distribution points': [
    0,
    'malformed',
    extensions({ other: extension('551D1F', '3003020101') }),
  ],
};

function opensslAccepts(folder, { certificates, anchors, role }) {
  const file = (name, list) => {
    const pem = (bytes) =>
      `-----BEGIN CERTIFICATE-----\n${Buffer.from(bytes)
        .toString('base64')
        .replace(/.{64}(?!$)/g, '$&\n')}\n-----END CERTIFICATE-----\n`;
    writeFileSync(join(folder, name), list.map(pem).join(''));
    return name;
  };
  const options = [
    '-partial_chain',
    '-attime',
    `${at / 1000}`,
    '-purpose',
    role === 'authenticate' ? 'sslclient' : 'any',
  ];
  const files = [
    '-trusted',
    file('anchors', anchors),
    '-untrusted',
    file('chain', certificates),
    file('leaf', certificates.slice(0, 1)),
  ];
  const { status, error } = spawnSync('openssl', ['verify', ...options, ...files], {
    cwd: folder,
    timeout: 30_000,
  });
  if (error) throw error;
  return status === 0;
}

function optionsOf(chain, role, anchorIndex = chain.length - 1) {
  const all = chain.map(issue);
  return { certificates: all.slice(0, anchorIndex), anchors: [all[anchorIndex]], role, at };
}

test.each(Object.entries(FAULTS))('%s is noticed', (_, [index, reason, spoil]) => {
  const chain = soundChain(KEYS.slice(0, 4), 'sha256');
  Object.assign(chain[index], spoil(chain[index]));
  expect(verifyChain(optionsOf(chain, 'authenticate'))).toEqual({ trusted: false, reason });
});

test('each anchor of a name is tried, and the one whose key fits gives the reason', () => {
  const chain = soundChain(KEYS.slice(0, 2), 'sha256');
  const options = optionsOf(chain, 'sign');
  const others = [{ key: KEYS[2] }, { until: '250101000000Z' }].map((change) =>
    issue({ ...chain[1], ...change }),
  );
  expect(verifyChain({ ...options, anchors: others }).reason).toBe('expired');
  expect(verifyChain({ ...options, anchors: [...others, ...options.anchors] }).trusted).toBe(true);
});

test.each([
  { certificates: [] },
  { certificates: ['30'] },
  { anchors: undefined },
  { anchors: [Buffer.of(1)] },
  { role: 'toString' },
  { at: new Date(Number.NaN) },
])('refuses the option %o', (change) => {
  const options = { ...optionsOf(soundChain(KEYS.slice(0, 2), 'sha256')), ...change };
  expect(outcome(() => verifyChain(options)).code).toBe('INVALID_ARGUMENT');
});

describeWith('beside openssl verify', lacking('openssl'), () => {
  const overwrite = fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })).map(
    ([where, mask]) =>
      (bytes) =>
        bytes.map((byte, i) => (i === where % bytes.length ? byte ^ mask : byte)),
  );
  const fault = fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...Object.values(FAULTS).map(([, , spoil]) => spoil)) },
    { weight: 2, arbitrary: overwrite.map((editSigned) => () => ({ editSigned })) },
    fc.oneof(damage, overwrite).map((edit) => () => ({ edit })),
  );
  const chains = fc.record({
    keys: fc.shuffledSubarray(KEYS, { minLength: 2, maxLength: 4 }),
    hash: fc.constantFrom('sha256', 'sha384', 'sha512'),
    role: fc.constantFrom('authenticate', 'sign', undefined),
    anchor: fc.nat(),
    faults: fc.array(fc.tuple(fc.nat(), fault), { maxLength: 2 }),
  });

  test('sound chains pass both, and nothing that OpenSSL refuses is accepted', {
    timeout: 600_000,
  }, () => {
    const folder = scratchFolder();
    const counts = { sound: 0, acceptedByBoth: 0, refusedByBoth: 0, refusedByUs: 0 };
    fc.assert(
      fc.property(chains, ({ keys, hash, role, anchor, faults }) => {
        const chain = soundChain(keys, hash);
        const anchorIndex = 1 + (anchor % (chain.length - 1));
        for (const [where, spoil] of faults) {
          const terms = chain[where % (anchorIndex + 1)];
          Object.assign(terms, spoil(terms));
        }
        const options = optionsOf(chain, role, anchorIndex);
        const ours = outcome(() => verifyChain(options)).trusted === true;
        const theirs = opensslAccepts(folder, options);
        if (faults.length === 0) expect([ours, theirs]).toEqual([true, true]);
        if (ours)
          expect(
            theirs,
            [...options.certificates, ...options.anchors]
              .map((bytes) => Buffer.from(bytes).toString('base64'))
              .join('\n'),
          ).toBe(true);
        counts[
          faults.length === 0
            ? 'sound'
            : ours
              ? 'acceptedByBoth'
              : theirs
                ? 'refusedByUs'
                : 'refusedByBoth'
        ]++;
      }),
      { ...runs(250), endOnFailure: true },
    );
    if (process.env.ACR3901_TEST_EFFORT) console.log(counts);
    expect(Math.min(counts.sound, counts.refusedByBoth)).toBeGreaterThan(40);
  });
});
