export type { Frame } from '@acr3901/codec';
export { defaultMasterKey, toMasterKey } from './cipher.js';
export { seal, unseal } from './envelope.js';
export { answerChallenge, type Handshake } from './handshake.js';
export { encryptKeyRewrite } from './key-rewrite.js';
