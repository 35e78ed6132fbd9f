import { cbc } from '@noble/ciphers/aes.js';

const cipher = (key: Uint8Array): ReturnType<typeof cbc> =>
  cbc(key, new Uint8Array(16), { disablePadding: true });

export const encrypt = (key: Uint8Array, data: Uint8Array): Uint8Array => cipher(key).encrypt(data);
export const decrypt = (key: Uint8Array, data: Uint8Array): Uint8Array => cipher(key).decrypt(data);
