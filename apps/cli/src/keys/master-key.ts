import { isUtf8 } from 'node:buffer';
import { defaultMasterKey } from '@acr3901/auth';
import { decodeTextFile, equalBytes, numberedLines, toHex } from '@acr3901/codec';
import { parseHexLine } from '@acr3901/iso7816/script';
import type { GlobalOptions } from '../context.js';
import { usageError } from '../failure.js';
import { readBytes, writeAtomically } from '../files.js';

const KEY_LENGTH = 16;
const MAX_KEY_FILE = 64 * 1024;
const VARIABLE = 'ACR3901_MASTER_KEY';

export const isFactoryKey = (key: Uint8Array): boolean => equalBytes(key, defaultMasterKey());

function parseKey(source: string, text: string): Uint8Array {
  // Quotes, as from Windows' echo, become spaces so that the columns stay right.
  const lines = [...numberedLines(text)].map(([, line]) => line.replace(/#.*/, '')).join('\n');
  const bare = lines.replace(/^(\s*)(["'])(.*)\2\s*$/s, '$1 $3');
  const key = [...numberedLines(bare)].flatMap(([line, hex]) => [
    ...parseHexLine(hex, { source, line }),
  ]);
  if (key.length === KEY_LENGTH) return Uint8Array.from(key);
  throw usageError(`${source} must hold 16 bytes as 32 hex digits, but holds ${key.length} bytes.`);
}

/** Zeros may stand between the characters, as in UTF-16 with no byte-order mark. */
const isPrintable = (bytes: Buffer): boolean =>
  /^(\0?[\s -~])*\0?$/.test(decodeTextFile(bytes)) ||
  (isUtf8(bytes) && !/[^\P{C}\s]/u.test(bytes.toString()));

/** Reads 32 hex digits, or 16 raw bytes. */
export async function readKeyFile(path: string): Promise<Uint8Array> {
  const source = `The key file ${path}`;
  const bytes = await readBytes(path, `the key file ${path}`, { limit: MAX_KEY_FILE });
  if (bytes.length === KEY_LENGTH) {
    if (!isPrintable(bytes)) return Uint8Array.from(bytes);
    throw usageError(
      `${source} holds 16 bytes that are all printable. That is more likely half a key than a raw one, so it was not tried. Write the key as 32 hex digits.`,
    );
  }
  // No hex key is this short, and such a file is often a raw key with a line ending added.
  if (bytes.length < 2 * KEY_LENGTH && !isPrintable(bytes)) {
    throw usageError(`${source} is not text, and a raw key has 16 bytes, not ${bytes.length}.`);
  }
  return parseKey(source, decodeTextFile(bytes));
}

/** Never replaces a file, which may hold the only copy of another key. */
export const writeKeyFile = (path: string, key: Uint8Array): Promise<void> =>
  writeAtomically(path, `${toHex(key)}\n`, { replace: false });

/** The key that the user named. Under a factory key that nobody named, no PIN is sent by radio. */
export async function givenMasterKey({
  keyFile,
  factoryKey,
}: GlobalOptions): Promise<Uint8Array | undefined> {
  const text = process.env[VARIABLE];
  if (factoryKey && (keyFile ?? text) !== undefined) {
    throw usageError(`--factory-key cannot go with --key-file or ${VARIABLE}.`);
  }
  if (factoryKey) return defaultMasterKey();
  if (keyFile !== undefined) return readKeyFile(keyFile);
  // Even an empty variable is refused: falling back to the factory key would spend an attempt.
  return text === undefined ? undefined : parseKey(VARIABLE, text);
}

/** The key that the user named, or else the factory key. */
export const readMasterKey = async (options: GlobalOptions): Promise<Uint8Array> =>
  (await givenMasterKey(options)) ?? defaultMasterKey();
