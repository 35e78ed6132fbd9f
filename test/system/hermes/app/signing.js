// Signing and verifying, which need BigInt and an ASN.1 library.
import { changePin, openSigner, verifyCard, webEidToken } from '@acr3901/cards';
import { encodeUtf8, toHex } from '@acr3901/codec';
import { createSpecimen, specimenRoot } from '@acr3901/simulator/specimens';

const CARDS = {
  'belgian-1.8': ['belgian-id', {}, '1234'],
  'belgian-1.7': ['belgian-id', { applet: '1.7' }, '1234'],
  idemia: ['estonian-id', {}, '12345'],
  thales: ['estonian-id', { chip: 'thales' }, '12345'],
  piv: ['piv', {}, '123456'],
  openpgp: ['openpgp', { kdf: 'SHA-256' }, '123456'],
};

/** `withCard` puts a card in, and lends a reader. */
export function signingJobs(withCard) {
  const on = (type, options, work) => () =>
    withCard(createSpecimen(type, {}, options), async (reader) => work(await reader.connect()));
  const sign = ([type, options, pin]) =>
    on(type, options, async (card) => {
      await changePin(card, { key: 'sign', pin, newPin: '807060' });
      const signer = await openSigner(card, { key: 'sign' });
      const signature = await signer.sign({ data: encodeUtf8('A message'), pin: () => '807060' });
      return [signer.publicKey, signature].map((bytes) => toHex(bytes));
    });
  return {
    ...Object.fromEntries(
      Object.entries(CARDS).map(([name, card]) => [`sign ${name}`, sign(card)]),
    ),

    logIn: on('estonian-id', {}, async (card) =>
      webEidToken(await openSigner(card, { key: 'authenticate' }), {
        origin: 'https://example.org',
        nonce: 'n'.repeat(44),
        pin: '1234',
      }),
    ),

    verify: on('belgian-id', {}, async (card) => {
      const checks = [
        await verifyCard(card, { anchors: [specimenRoot()] }),
        await verifyCard(card),
      ];
      return checks.map(({ issuer, chip }) => [issuer.reason, chip.reason]);
    }),
  };
}
