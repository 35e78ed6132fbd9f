export { type Certificate, type Name, parseCertificate, readCertificates } from './certificate.js';
export {
  type ChainFailure,
  type ChainResult,
  type Role,
  type VerifyChainOptions,
  verifyChain,
} from './chain.js';
export { type CurveName, curveOfOid } from './curves.js';
export type { Extensions, KeyUsageName } from './extensions.js';
export { digestInfo, digestOf, type HashName, type Message } from './hash.js';
export {
  encodePublicKey,
  type PublicKey,
  parsePublicKey,
  type RsaPublicKey,
} from './public-key.js';
export { pkcs1Block, recoverRsaBlock } from './rsa.js';
export {
  convertSignature,
  type SignatureFormat,
  type VerifySignatureOptions,
  verifySignature,
} from './signature.js';
