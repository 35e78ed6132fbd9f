import { defaultMasterKey } from '@acr3901/auth';
import { equalBytes, fromHex } from '@acr3901/codec';
import { parseFrom, usageError } from '../failure.js';
import { readText } from '../files.js';

export const isFactoryKey = (key: Uint8Array): boolean => equalBytes(key, defaultMasterKey());

/** The key from `--key-file` or the environment. Without either, the factory key. */
export async function readMasterKey(keyFile?: string): Promise<Uint8Array> {
  const text =
    keyFile === undefined
      ? process.env.ACR3901_MASTER_KEY
      : await readText(keyFile, 'the key file');
  if (text === undefined) return defaultMasterKey();
  // Even an empty variable is refused: falling back to the factory key would spend an attempt.
  const source = keyFile === undefined ? 'ACR3901_MASTER_KEY' : `The key file ${keyFile}`;
  const bare = text.replace(/#[^\r\n]*/g, '').replace(/^\s*(["'])(.*)\1\s*$/s, '$2');
  const key = parseFrom(source, () => fromHex(bare));
  if (key.length === 16) return key;
  throw usageError(`${source} must hold 16 bytes as 32 hex digits, but holds ${key.length} bytes.`);
}
