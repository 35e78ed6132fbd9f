// A detached CAdES signature: PKI.js builds it, and the card signs its attributes.
import { createHash, X509Certificate } from 'node:crypto';
import type { Signer, SignOptions } from '@acr3901/cards';
import { Set as AsnSet, type AsnType, ObjectIdentifier, OctetString, Sequence } from 'asn1js';
import {
  AlgorithmIdentifier,
  Attribute,
  Certificate,
  ContentInfo,
  EncapsulatedContentInfo,
  IssuerAndSerialNumber,
  SignedAndUnsignedAttributes,
  SignedData,
  SignerInfo,
} from 'pkijs';

const OIDS = {
  contentType: '1.2.840.113549.1.9.3',
  messageDigest: '1.2.840.113549.1.9.4',
  signingCertificateV2: '1.2.840.113549.1.9.16.2.47',
  sha384: '2.16.840.1.101.3.4.2.2',
  sha384WithRsa: '1.2.840.113549.1.1.12',
  ecdsaWithSha384: '1.2.840.10045.4.3.3',
};

const sequence = (value: AsnType): Sequence => new Sequence({ value: [value] });
const octets = (bytes: Uint8Array): OctetString =>
  new OctetString({ valueHex: new Uint8Array(bytes) });
const hashed = (hash: string, bytes: Uint8Array): OctetString =>
  octets(createHash(hash).update(bytes).digest());

/** Signs `content` with SHA-384, and encloses the certificates that the card has. */
export async function signDetached(
  signer: Signer,
  content: Uint8Array,
  options: Pick<SignOptions, 'pin' | 'signal'>,
): Promise<Uint8Array> {
  const chain = await signer.readChain(options);
  if (chain.length === 0) throw new Error('This key has no certificate, which a PDF needs.');
  const certificates = chain.map((der) => Certificate.fromBER(new Uint8Array(der)));
  const [{ issuer, serialNumber }] = certificates;

  // DER wants a set in the order of its members' bytes, and these are. Their lengths decide.
  const attributes = Object.entries({
    [OIDS.contentType]: new ObjectIdentifier({ value: ContentInfo.DATA }),
    [OIDS.signingCertificateV2]: sequence(sequence(sequence(hashed('sha256', chain[0])))),
    [OIDS.messageDigest]: hashed('sha384', content),
  }).map(([type, value]) => new Attribute({ type, values: [value] }));
  const signed = new AsnSet({ value: attributes.map((attribute) => attribute.toSchema()) });
  const signature = await signer.sign({
    ...options,
    data: new Uint8Array(signed.toBER()),
    hash: 'SHA-384',
  });

  const isRsa = new X509Certificate(chain[0]).publicKey.asymmetricKeyType === 'rsa';
  const digestAlgorithm = new AlgorithmIdentifier({ algorithmId: OIDS.sha384 });
  const signerInfo = new SignerInfo({
    version: 1,
    sid: new IssuerAndSerialNumber({ issuer, serialNumber }),
    digestAlgorithm,
    signedAttrs: new SignedAndUnsignedAttributes({ type: 0, attributes }),
    signatureAlgorithm: new AlgorithmIdentifier({
      algorithmId: isRsa ? OIDS.sha384WithRsa : OIDS.ecdsaWithSha384,
    }),
    signature: octets(signature),
  });
  const signedData = new SignedData({
    version: 1,
    digestAlgorithms: [digestAlgorithm],
    encapContentInfo: new EncapsulatedContentInfo({ eContentType: ContentInfo.DATA }),
    certificates,
    signerInfos: [signerInfo],
  });
  const info = new ContentInfo({
    contentType: ContentInfo.SIGNED_DATA,
    content: signedData.toSchema(),
  });
  return new Uint8Array(info.toSchema().toBER());
}
