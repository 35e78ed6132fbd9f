// Programs that we did not write sign with the specimens through pcscd. The specimens sign
// deterministically, so a signer that asks the card for the same thing gets the same bytes.
import { createHash, createPublicKey, verify } from 'node:crypto';
import { openSigner } from '@acr3901/cards';
import { createSpecimen } from '@acr3901/simulator/specimens';
import {
  pkcs11Sign,
  SCDAEMON,
  scdaemonSign,
} from '@acr3901-internal/testing/counterparts/programs';
import { Rig } from '@acr3901-internal/testing/counterparts/rig';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { pcscdLacks, VPCD_DRIVER } from '@acr3901-internal/testing/pcsc/pcscd';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { withOurs } from './ours.js';

const data = Buffer.from('A message to sign');
const digest = createHash('sha256').update(data).digest();
const RSA = 'SHA256-RSA-PKCS';
const rsaKeys = {
  keys: ['sign', 'authenticate'].map((usage, i) => ({ usage, fingerprint: `A${i}`.repeat(20) })),
};

async function expectSameAsOurs(card, key, pin, theirs) {
  const { ours, publicKey } = await withOurs(card, async (channel) => {
    const signer = await openSigner(channel, { key });
    const publicKey = createPublicKey({ key: signer.publicKey, format: 'der', type: 'spki' });
    return { ours: await signer.sign({ data, pin, format: 'raw' }), publicKey };
  });
  expect(theirs).toEqual(Buffer.from(ours));
  const [hash, message] =
    publicKey.asymmetricKeyType === 'ed25519' ? [null, digest] : ['sha256', data];
  expect(verify(hash, message, { key: publicKey, dsaEncoding: 'ieee-p1363' }, theirs)).toBe(true);
}

describeWith('through pcscd', [...pcscdLacks(), ...lacking(VPCD_DRIVER)], () => {
  let rig: Rig;
  beforeAll(async () => {
    rig = await Rig.start();
  });
  afterAll(() => rig?.close());

  describeWith('OpenSC', lacking('pkcs11-tool'), () => {
    test.each([
      ['belgian-id', 'authenticate', {}, { applet: '1.7' }, '02', RSA, { pin: '1234' }],
      ['estonian-id', 'authenticate', {}, {}, '01', 'ECDSA', { pin: '1234' }],
      ['estonian-id', 'sign', {}, {}, '02', 'ECDSA', { pin: '12345', slot: 1 }],
      ['openpgp', 'authenticate', { ...rsaKeys, version: '2.1' }, {}, '03', RSA, { pin: '123456' }],
      ['openpgp', 'sign', rsaKeys, {}, '01', RSA, { pin: '123456', slot: 1 }],
    ])(
      'signs as we do with a %s, key %s',
      async (type, key, fields, options, id, mechanism, user) => {
        const card = createSpecimen(type, fields, options);
        const input = mechanism === RSA ? data : digest;
        const theirs = await rig.withCard(card, (desk) =>
          pkcs11Sign(desk, id, mechanism, input, user),
        );
        await expectSameAsOurs(card, key, user.pin, theirs);
      },
    );
  });

  describeWith('GnuPG', lacking(SCDAEMON), () => {
    test.each([
      ['RSA', rsaKeys, {}],
      ['Ed25519 and a derived PIN', {}, { kdf: 'SHA-256' }],
    ])('signs as we do with %s', async (_, fields, options) => {
      const card = createSpecimen('openpgp', fields, options);
      const theirs = await rig.withCard(card, (desk) => scdaemonSign(desk, digest, '123456'));
      await expectSameAsOurs(card, 'sign', '123456', theirs);
    });
  });
});
